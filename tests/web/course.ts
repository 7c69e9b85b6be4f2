// The shipped course, and its labs without a browser.
import { readFileSync } from 'node:fs';
import { loadDevice } from '../../src/config/files/devices.js';
import { packagePath } from '../../src/config/files/package.js';
import { readCourse } from '../../web/authoring/course.js';
import { isQuestion } from '../../web/src/course/content.js';
import { LABS } from '../../web/src/labs/index.js';
import type { Facts, Settings } from '../../web/src/labs/lab.js';
import { Evaluator } from '../../web/src/labs/evaluator.js';

export const course = readCourse(packagePath('web/course'));
export const questions = course.lessons.flatMap(({ blocks }) => blocks.filter(isQuestion));
export const evaluator = new Evaluator(loadDevice);

export async function factsOf(lab: string, settings: Settings): Promise<Facts> {
  return (await LABS[lab].run(evaluator, settings, [])).facts;
}

export function courseFile(name: string): string {
  return readFileSync(packagePath('web/course/files', name), 'utf8');
}
