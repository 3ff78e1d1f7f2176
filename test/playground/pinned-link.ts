/** A link of version 1 as people hold it, and what it holds. Neither may ever be changed. */
export const PINNED_LINK =
  "#v1=eJxVUDtOAzEQvUo0tVnZSZZEbimoQAgKilUKxzsbLLz2yp4AURQpl0CigANwDm6Sk6BZkpB4mjef9-aN10COPIKGK9P8fA9228-0DLvt12D38Q4CMplEt6bliTtTgwAM9T6_NoQ80iHWD2jJxQBaDUfjohTQpTj32IJeQ-6M5fnXRZ6OD5qgKynkrNcDXaket0hPsQYNFr3PvKzLzrOsLKSUSkBr3h5jegat5P4JsJjINc6yHd0Yn1GA9TFjfUwTLlwMGXS1Blp17GZuvAcB4e-WG5MJWCoQJvZWDMveUjK1W2bQYyk34kjOaCmmc0IpLmQh1Qmn7O25EDDd70uKK02KLegRQ4qgL0-Vl4G_UUBnEp357aJfLfrWC99rkbuVLCa8Vs1EJYvpP5yUguFsw7H5BaxLmEA";

export const PINNED_SKETCH = {
  title: "Café “run” ☕",
  startName: "Pad",
  endName: "Gate",
  speedSection: 1234.5,
  problem: {
    space: "wgs84",
    start: [0, 0],
    end: [1, 0],
    method: "cells",
    epsilon: 0.0001,
    maxWork: 100_000_000,
    certificate: false,
    closed: false,
    regions: [
      { type: "ball", name: "Mast", center: [0.25, 0], radius: 400 },
      { type: "sector", center: [0.5, -0.01], radius: 5000, innerRadius: 100, from: 300, to: 60 },
      {
        type: "union",
        parts: [
          {
            type: "polygon",
            vertices: [
              [0.7, -0.1],
              [0.8, -0.1],
              [0.75, 0.1],
            ],
          },
        ],
      },
    ],
  },
};
