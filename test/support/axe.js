import axe from 'axe-core';

/**
 * What axe-core finds wrong with a Playwright page as it stands, by all of its default rules: a line
 * for each element at fault, with the rule, the element's selector and the reason.
 */
export async function violationsOf(page) {
  // The pages' policy would refuse a script element, but does not apply to what the driver evaluates.
  if (!(await page.evaluate(() => 'axe' in globalThis))) await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() =>
    globalThis.axe.run({ resultTypes: ['violations'] }),
  );
  return violations.flatMap(({ id, help, nodes }) =>
    nodes.map(({ target, any }) => `${id} at ${target.join(' ')}: ${any[0]?.message ?? help}`),
  );
}
