/** The types that the route table names. */
export type * from "../shared/schema/service-types.ts";
export type * from "../shared/schema/types.ts";
