// This layer's part of the public interface. Every name here is promised to keep working.
export * as blocks from "./public-blocks.ts";
export * as marks from "./public-marks.ts";
