/** What a reading keeps of a drone mission. All of it is plain JSON, so that it can cross from a service. */

export interface Altitude {
  metres: number;
  /** What it is measured from: the place of take-off, the terrain below, or mean sea level. */
  above: "home" | "ground" | "sea";
}

/** A MAVLink mission as its file had it. Its fields are for the writers, and may change between releases. */
export interface Mission {
  format: "plan" | "wpl";
}
