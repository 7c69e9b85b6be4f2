import type { Random } from '../../../common/random.js';
import { type Recipe, fieldValue } from '../../../experiment/recipe.js';
import { type Axis, withValue } from '../../space.js';
import { placeOn } from '../axis-index.js';
import type { Point } from './gaussian-process.js';

/** A space's recipes as points. */
export class Grid {
  /** For each axis, its first id and the one after its last. The first stands for any value that the axis lacks. */
  readonly ids: [number, number][];

  constructor(private readonly axes: readonly Axis[]) {
    let next = 0;
    this.ids = axes.map(({ values }) => [next, (next += 1 + values.length)]);
  }

  pointOf(recipe: Recipe): Point {
    return this.axes.map((axis, at) => this.ids[at][0] + 1 + placeOn(axis, fieldValue(recipe, axis.field)));
  }

  /** Fields with no axis keep the values of `base`. */
  recipeAt(point: Point, base: Recipe): Recipe {
    return this.axes.reduce(
      (recipe, { field, values }, at) => withValue(recipe, field, values[point[at] - this.ids[at][0] - 1]),
      base,
    );
  }

  anywhere(random: Random): Point {
    return this.ids.map((_, axis) => this.draw(axis, random));
  }

  /** A point of the space, with one to three values drawn anew. */
  near(point: Point, random: Random): Point {
    const moved = point.map((id, axis) => (id === this.ids[axis][0] ? this.draw(axis, random) : id));
    for (let left = 1 + random.below(3); left > 0; left--) {
      const axis = random.below(moved.length);
      moved[axis] = this.draw(axis, random);
    }
    return moved;
  }

  private draw(axis: number, random: Random): number {
    return this.ids[axis][0] + 1 + random.below(this.axes[axis].values.length);
  }
}
