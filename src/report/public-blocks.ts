// What a section is made of, as users see it: `blocks.paragraph(…)`.
export { answers, equation, figure, headed, list, notice, paragraph, picture, table } from "./blocks.ts";
