// The course by lesson, section and question.
import COURSE from 'virtual:course';
import { type CourseLesson, type Question, type Way, questionsIn } from './content.js';

export { COURSE };

export interface NumberedQuestion {
  question: Question;
  lesson: CourseLesson;
  /** Such as "3.2". */
  number: string;
}

export const QUESTIONS = new Map(
  COURSE.lessons.flatMap((lesson, index) =>
    questionsIn(lesson).map((question, place): [string, NumberedQuestion] => [
      question.id,
      { question, lesson, number: `${index + 1}.${place + 1}` },
    ]),
  ),
);

export function lessonNamed(id: string | undefined): CourseLesson | undefined {
  return COURSE.lessons.find((lesson) => lesson.id === id);
}

export function lessonsOf(way: Way): CourseLesson[] {
  return way.stages.flatMap((stage) => stage.lessons).map((id) => lessonNamed(id)!);
}

export function lessonPath(lesson: CourseLesson, way?: Way): string {
  return `/course/lesson/${lesson.id}${way ? `?way=${way.id}` : ''}`;
}

export function questionPath({ lesson, question }: NumberedQuestion): string {
  return `${lessonPath(lesson)}?question=${question.id}`;
}
