// The expected pictures are those that resvg draws from the text itself.
import { expect, test } from "vitest";
import { withOutlinedLabels } from "../../src/report/outlines.ts";
import { rasteriser } from "../../src/report/rasteriser.ts";

const svgOf = (content) => `<svg xmlns="http://www.w3.org/2000/svg" width="300" height="120">${content}</svg>`;

test.each([
  '<text x="5" y="30" font-size="14">AVAToday, You: −0.25 &amp; “σ” N₀ Málaga</text>',
  '<text transform="translate(290,40)" text-anchor="end" font-size="12px" font-weight="bold" fill="#a3330b">Transience, 1990</text>',
  '<g font-size="11px" text-anchor="middle" transform="translate(20,0)"><g font-size="30"/><g fill="red"><text transform="translate(9,60) rotate(-90)">Year 2012</text></g><text x="99" y="99">After</text></g>',
])("a label as outlines looks as it does as text: %s", (content) => {
  const outlined = withOutlinedLabels(svgOf(content));
  expect(outlined).not.toContain("<text");
  const [ours, theirs] = [outlined, svgOf(content)].map((svg) => rasteriser(svg, 1.5).render().pixels);
  const sum = (values) => values.reduce((a, b) => a + b, 0);
  const ink = sum(Array.from(theirs, (value) => 255 - value));
  expect(sum(Array.from(theirs, (value, i) => Math.abs(value - ours[i]))) / ink).toBeLessThan(0.01);
});

test.each([
  '<text font-size="12">σ̃ held</text>',
  '<text font-size="12">بطريق</text>',
  '<text font-size="12" font-style="italic">Spheniscus</text>',
  '<g font-family="serif"><text font-size="12">Birds</text></g>',
  '<text font-size="12"><tspan>Two</tspan><tspan dy="14">lines</tspan></text>',
])("a label that needs more than outlines side by side stays text: %s", (content) => {
  expect(withOutlinedLabels(svgOf(content))).toBe(svgOf(content));
});
