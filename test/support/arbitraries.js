import fc from 'fast-check';

/** Asserts a property, given as its arbitraries and then its check, with a fixed seed. */
export function holds(...parts) {
  const check = parts.pop();
  const property = fc.asyncProperty(...parts, async (...values) => void (await check(...values)));
  return fc.assert(property, { seed: 8, numRuns: 100 });
}

export const list = (member, minLength = 1) => fc.array(member, { minLength, maxLength: 3 });

/** Words full of the marks that formats give a meaning to, with single spaces between them. */
export const text = list(
  fc.string({
    unit: fc.constantFrom(...'an1é魚🐟"\'\\,;:!{}[]<>&#=%+$-'),
    minLength: 1,
    maxLength: 5,
  }),
).map((words) => words.join(' '));

export const id = fc.tuple(fc.constantFrom('A', 'Bb'), fc.nat(99)).map((parts) => parts.join(':'));

const nested = (depth) =>
  fc.record({
    genus: id,
    qualifiers:
      depth === 0
        ? fc.constant([])
        : fc.array(fc.record({ relation: id, filler: nested(depth - 1) }), { maxLength: 2 }),
  });

export const composition = nested(3);

export const spelled = ({ genus, qualifiers }) =>
  genus + qualifiers.map(({ relation, filler }) => `^${relation}(${spelled(filler)})`).join('');
