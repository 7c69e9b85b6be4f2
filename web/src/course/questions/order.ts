import { Random } from '../../../../src/common/random.js';
import type { OrderingQuestion } from '../content.js';

/** Whether the items with these keys stand in a right order. Tied items may come either way round. */
export function isInOrder({ options }: OrderingQuestion, keys: readonly string[]): boolean {
  const ranks = keys.map((key) => options.find((option) => option.key === key)!.rank);
  return ranks.every((rank, index) => index === 0 || ranks[index - 1] <= rank);
}

/** The keys of the items, in the same wrong order every time. */
export function scrambled(question: OrderingQuestion): string[] {
  const random = new Random(question.id);
  for (;;) {
    const keys = random.shuffled(question.options).map(({ key }) => key);
    if (!isInOrder(question, keys)) return keys;
  }
}
