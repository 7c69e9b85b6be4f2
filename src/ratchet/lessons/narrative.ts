/** A lesson's seven parts, with their headings. */
export const HEADINGS = {
  what_helped: 'What helped',
  what_hurt: 'What hurt',
  what_seems_invariant: 'What seems invariant',
  what_seems_hardware_specific: 'What seems hardware-specific',
  what_should_be_tested_next: 'What should be tested next',
  what_should_be_promoted_to_next_rung: 'What should be promoted to the next rung',
  what_should_be_discarded: 'What should be discarded',
};

/** Each part is a list of sentences in plain text. */
export type LessonParts = Record<keyof typeof HEADINGS, string[]>;

export interface Lesson extends LessonParts {
  rung: number;
  name: string;
  objective: string;
  /** The whole lesson as Markdown. */
  narrative: string;
}

/** `summary` is a paragraph of plain text that comes before the parts. */
export function writeNarrative(lesson: Omit<Lesson, 'narrative'>, summary: string): string {
  const title = rungHeading(lesson.rung, asText(lesson.name));
  const parts = (Object.keys(HEADINGS) as (keyof LessonParts)[]).map(
    (part) => `## ${HEADINGS[part]}\n\n${lesson[part].map((line) => `- ${asText(line)}`).join('\n')}`,
  );
  const objective = lesson.objective ? [`Objective: ${asText(lesson.objective)}`] : [];
  return `${[`# ${title}`, ...objective, asText(summary), ...parts].join('\n\n')}\n`;
}

/** One line that Markdown shows as written. What cannot be markup, as in "least_error" and "[[7,1,3]]", is left readable. */
function asText(text: string): string {
  return text
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim()
    .replace(/[\\`*#|~$]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|^[-+>[]/gu, '\\$&')
    .replace(/(?<=\])[([:]|(?<=^\d+)[.)]/g, '\\$&')
    .replace(/&(?=\\?#|\w+;)/g, '&amp;')
    .replaceAll('<', '&lt;');
}

/** Such as "Rung 1: Baseline". A rung with no name of its own is not named twice. */
export function rungHeading(rung: number, name: string): string {
  return name === `Rung ${rung}` ? name : `Rung ${rung}: ${name}`;
}
