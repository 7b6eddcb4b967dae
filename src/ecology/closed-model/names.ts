export const rateNames = ["survival", "reproduction"] as const;
export type RateName = (typeof rateNames)[number];

/** Whether a reported quantity belongs to one year. */
export const isAnnual = (name: string): boolean => /_\d{4}$/.test(name);
