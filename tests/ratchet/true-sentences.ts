// Reads a lesson as a person would, and holds each sentence to the rung's own rows. It shares no code with the lessons.
import { expect } from 'vitest';

const text = (value) => (typeof value === 'string' ? value : JSON.stringify(value));
const othersOf = ({ spec }, ...fields) =>
  JSON.stringify(
    Object.entries(spec)
      .filter(([key]) => !fields.includes(key))
      .sort(),
  );
const isTie = (a, b) => Math.abs(a - b) <= 1e-9 * Math.max(Math.abs(a), Math.abs(b));

/** The scores of each two rows that differ in `field` alone, with these values: once for each pair of circuits. */
function pairs(rows, field, first, second) {
  const seconds = new Map(
    rows.filter(({ spec }) => text(spec[field]) === second).map((row) => [othersOf(row, field), row]),
  );
  const byCircuits = rows
    .filter((row) => text(row.spec[field]) === first && seconds.has(othersOf(row, field)))
    .map((row) => [row, seconds.get(othersOf(row, field))])
    .map(([a, b], index) => [a.circuit_hash ? a.circuit_hash + b.circuit_hash : index, [a.score, b.score]]);
  return [...new Map(byCircuits).values()];
}

function checkLead(rows, sentence, field, better, worse, wins, range) {
  const all = pairs(rows, field, better, worse);
  const won = all.filter(([a, b]) => a > b && !isTie(a, b));
  const ties = all.filter(([a, b]) => isTie(a, b)).length;
  const stated = (pattern) => Number(pattern.exec(sentence)?.[1] ?? 0);
  expect([won.length, ties, all.length - won.length - ties], sentence).toEqual([
    Number(wins),
    stated(/tied in (\d+)/),
    stated(/(?:it|and) (?:lost|won) in (\d+)/),
  ]);
  expect(2 * won.length + ties, sentence).toBeGreaterThan(all.length);
  expect(range, sentence).toMatch(/%$|^a factor of |\d [a-z]+ [a-z ]+$/);
  const isFactor = range.startsWith('a factor of ');
  const leads = won.map(([a, b]) => (isFactor ? a / b : range.includes('%') ? (100 * (a - b)) / b : a - b));
  const [low, high = low] = range.replace('a factor of ', '').split(' to ').map(parseFloat);
  expect(Math.abs(Math.min(...leads) / low - 1), sentence).toBeLessThan(0.051);
  expect(Math.abs(Math.max(...leads) / high - 1), sentence).toBeLessThan(0.051);
  expect(sentence.includes('(tentative)'), sentence).toBe(won.length < 3);
}

function checkInteraction(rows, sentence, [first, second, otherA, a, from, to, b, otherFrom, otherTo, otherB]) {
  const near = (row, score) => Math.abs(row.score / Number(score) - 1) < 1e-3;
  const settings = [
    [otherA, b, from],
    [a, b, to],
    [otherA, otherB, otherFrom],
    [a, otherB, otherTo],
  ].map(([x, y, score]) =>
    rows
      .filter((row) => text(row.spec[first]) === x && text(row.spec[second]) === y && near(row, score))
      .map((row) => othersOf(row, first, second)),
  );
  expect(
    settings[0].some((each) => settings.every((list) => list.includes(each))),
    sentence,
  ).toBe(true);
}

const CHECKS = [
  [
    /^(\w+)=(\S+) beat (\S+) in (\d+) comparisons?, by (.+?)(?:;| \(|\.$|\. )/,
    (rows, sentence, found) => checkLead(rows, sentence, ...found),
  ],
  [
    /^(\w+)=(\S+) lost to (\S+), which scored (.+) more, in (\d+) comparison/,
    (rows, sentence, [field, worse, better, range, wins]) =>
      checkLead(rows, sentence, field, better, worse, wins, range),
  ],
  [
    /^(\w+) changed nothing among (.+), in \d+ setting/,
    (rows, sentence, [field, list]) => {
      const values = list.split(', ');
      const all = values.flatMap((a) => values.flatMap((b) => (a < b ? pairs(rows, field, a, b) : [])));
      expect(all.length > 0 && all.every(([a, b]) => isTie(a, b)), sentence).toBe(true);
    },
  ],
  [
    /^(\w+) and (\w+) interact: .* from (\S+) to (\S+) took the score from (\S+) to (\S+) with \w+=(\S+), but from (\S+) to (\S+) with (\S+)\.$/,
    checkInteraction,
  ],
  [
    /^Try (\w+)=(.+), which no recipe used/,
    (rows, sentence, [field, list]) =>
      expect(
        rows.filter(({ spec }) => list.split(', ').includes(text(spec[field]))),
        sentence,
      ).toEqual([]),
  ],
  [
    /^Try the winner with one change: (.+?)(?: and \d+ more)?\.$/,
    (rows, sentence, [list], winner) => {
      for (const [field, value] of list.split(', ').map((each) => each.split('='))) {
        expect(
          !rows.some(
            (row) => text(row.spec[field]) === value && othersOf(row, field) === othersOf({ spec: winner }, field),
          ),
          sentence,
        ).toBe(true);
      }
    },
  ],
  [
    /verification (pays|does not pay) .* a check scores (\S+), and the best with none (\S+?)\.(?: |$)/,
    (rows, sentence, [verdict, checked, unchecked]) => {
      const own = rows.filter(({ spec }) => sentence.includes(spec.target_backend));
      const best = (has) =>
        Math.max(...own.filter(({ spec }) => (spec.verification !== 'none') === has).map(({ score }) => score));
      expect(best(true) / checked, sentence).toBeCloseTo(1, 2);
      expect(best(false) / unchecked, sentence).toBeCloseTo(1, 2);
      expect(verdict === 'pays', sentence).toBe(best(true) > best(false));
    },
  ],
];

/** The rows are `{ spec, score, circuit_hash }`. Returns how many sentences were checked. Any that compares values must be understood. */
export function checkSentences(stored, { lesson, summary }, rules, storedWinner) {
  // A recipe may leave this field out at its default.
  const whole = (spec) => ({ dynamical_decoupling: 'none', ...spec });
  const [rows, winner] = [stored.map((row) => ({ ...row, spec: whole(row.spec) })), whole(storedWinner)];
  const { rung, name, objective, narrative, ...parts } = lesson;
  const sentences = [
    ...Object.values(parts).flat(),
    ...summary.lessons.map((each) => each.text),
    ...rules.map(({ reason }) => reason),
  ];
  let checked = 0;
  for (const sentence of sentences) {
    const [pattern, check] = CHECKS.find(([each]) => each.test(sentence)) ?? [];
    if (check) check(rows, sentence, pattern.exec(sentence).slice(1), winner);
    else expect(sentence).not.toMatch(/comparison|interact|changed nothing/);
    checked += Number(check !== undefined);
  }
  for (const sentence of lesson.what_hurt) {
    const [, field, value] = /^(\w+)=(\S+) /.exec(sentence) ?? [];
    if (field) expect(text(winner[field]), sentence).not.toBe(value);
  }
  expect(new Set(Object.values(parts).flat()).size).toBe(Object.values(parts).flat().length);
  return checked;
}

export const rowsOf = (trials) =>
  trials.flatMap(({ spec, cheap, circuit_hash }) => (cheap ? [{ spec, score: cheap.score, circuit_hash }] : []));
