/** What a reading keeps of a drone mission. All of it is plain JSON, so that it can cross from a service. */

export interface Altitude {
  metres: number;
  /** What it is measured from: the place of take-off, the terrain below, or mean sea level. */
  above: "home" | "ground" | "sea";
}

/** One MAVLink command. */
export interface MissionItem {
  /** What the ground station and the jumps call it. */
  number: number;
  command: number;
  frame: number;
  /** Seven of them; null is MAVLink's NaN. A place is the last three: latitude, longitude and altitude. */
  params: (number | null)[];
  autoContinue: boolean;
  /** The index of the plan's entry that it came from. */
  entry?: number;
  /** The kind of that entry, if it stands for several commands, such as "survey". */
  pattern?: string;
}

/** A MAVLink mission as its file had it. Its fields are for the writers, and may change between releases. */
export interface Mission {
  /** As the first row of a WPL file has it. A latitude and longitude of 0 say that it is not known. */
  home: MissionItem;
  items: MissionItem[];
  /** MAV_AUTOPILOT. */
  firmware: number;
  /** MAV_TYPE. */
  vehicle?: number;
  /** The whole document, if it came from a plan. */
  plan?: Record<string, unknown>;
  /** Set if a free order was chosen while reading: whether it is proven shortest. */
  orderProven?: boolean;
}
