// The T state's four circuits, named apart from the product's own list of them.

export const CIRCUIT_NAMES = ['acceptance', 'logical_x', 'logical_y', 'spectator_z'] as const;

export function forEachCircuit<T>(make: (name: string) => T): Record<string, T> {
  return Object.fromEntries(CIRCUIT_NAMES.map((name) => [name, make(name)]));
}
