import type { ForecastCheck } from "../../src/ecology/outlook/forecast-check.ts";
import { kind } from "../../src/engine/stage.ts";

export const forecastCheck = kind<ForecastCheck>("a check of a forecast");
export const outlook = kind<string>("an answer in words");
