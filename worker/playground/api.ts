/** Starts Swagger UI, which api.html has loaded, on the service's own OpenAPI document. */
import { all, byId } from "./dom.ts";

declare function SwaggerUIBundle(options: object): unknown;

document.documentElement.classList.toggle("dark-mode", matchMedia("(prefers-color-scheme: dark)").matches);

SwaggerUIBundle({
  url: "openapi.json",
  dom_id: "#reference",
  tryItOutEnabled: true,
  displayRequestDuration: true,
  defaultModelsExpandDepth: 0,
  syntaxHighlight: { theme: "tomorrow-night" },
  // Its default is a badge from swagger.io, which would be told this address.
  validatorUrl: null,
});

/** Swagger UI leaves some fields without a name, and its scrolling examples out of the keyboard's reach. */
function mendAccess(): void {
  for (const field of all(":is(select, textarea, input[type=file]):not([aria-label])", document)) {
    const parameter = field.closest<HTMLElement>("[data-param-name]")?.dataset.paramName;
    const other = field.matches(".examples-select-element") ? "Example" : field.id || "Request body";
    field.setAttribute("aria-label", parameter ?? other);
  }
  for (const block of all("pre.microlight:not([tabindex])", document)) block.tabIndex = 0;
}

new MutationObserver(mendAccess).observe(byId("reference"), { childList: true, subtree: true });
