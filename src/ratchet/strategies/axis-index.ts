// An axis may hold thousands of placements, so what is derived from its values is kept from step to step.
import { hashOf } from '../../common/hash.js';
import type { Value } from '../../experiment/recipe.js';
import type { Axis } from '../space.js';

interface AxisIndex {
  hash: string;
  places: Map<unknown, number>;
}

const indexes = new WeakMap<readonly Value[], AxisIndex>();

function keyOfValue(value: Value): unknown {
  return typeof value === 'object' ? JSON.stringify(value) : value;
}

function indexOf({ values }: Axis): AxisIndex {
  const index = indexes.get(values) ?? {
    hash: hashOf(values),
    places: new Map(values.map((value, place) => [keyOfValue(value), place])),
  };
  indexes.set(values, index);
  return index;
}

/** Short text that is equal for equal axes. */
export function keyOfAxis(axis: Axis): string {
  return `${axis.field}:${indexOf(axis).hash}`;
}

/** A value's place on its axis, or -1. */
export function placeOn(axis: Axis, value: Value): number {
  return indexOf(axis).places.get(keyOfValue(value)) ?? -1;
}
