export { defineSection } from "./define-section.ts";
export { report } from "./report.ts";
export { reportPages } from "./report-pages.ts";
