import fc from "fast-check";
import geographiclib from "geographiclib-geodesic";
import { expect, it } from "vitest";
import { surfaceOf } from "../../shared/formats/surface.ts";

it("a short move on the earth ends within a tenth of a millimetre of GeographicLib's", () => {
  const { WGS84 } = geographiclib.Geodesic;
  const within = (most) => fc.integer({ min: -most, max: most });
  fc.assert(
    fc.property(
      within(180),
      within(72),
      within(180),
      fc.constantFrom(0, 30, 1000, 1001),
      (lon, lat, bearing, length) => {
        const [x, y] = surfaceOf("wgs84").move([lon, lat], bearing, length);
        const { lat2, lon2 } = WGS84.Direct(lat, lon, bearing, length);
        expect(WGS84.Inverse(y, x, lat2, lon2).s12).toBeLessThan(1e-4);
      },
    ),
    { seed: 1, numRuns: 3000 },
  );
});
