import type { ReactNode } from 'react';
import { distinct } from '../../../../src/common/collections.js';
import { isReference } from '../../../../src/experiment/frozen-files.js';
import { type Recipe, fieldNames, fieldValue } from '../../../../src/experiment/recipe.js';
import { protocolFieldsOf } from '../../../../src/protocols/index.js';
import { sameValue, showValue } from '../../../../src/ratchet/space.js';
import { Scroller } from '../../components/scroller.js';

/** Recipes side by side, with the fields in which they differ in bold. */
export function RecipesTable({ columns }: { columns: { label: string; spec: Recipe }[] }): ReactNode {
  return (
    <Scroller label="Recipe">
      <table className="recipes">
        <thead>
          <tr>
            <th scope="col">Field</th>
            {columns.map(({ label }, index) => (
              <th scope="col" key={index}>
                {label}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {distinct(
            columns.flatMap(({ spec }) =>
              ['protocol', ...fieldNames(protocolFieldsOf(spec))].filter((field) => field in spec),
            ),
          ).map((field) => {
            const values = columns.map(({ spec }) => fieldValue(spec, field));
            const differs = field !== 'notes' && values.some((value) => !sameValue(value, values[0]));
            return (
              <tr key={field} className={differs ? 'strong' : field === 'notes' ? 'notes' : undefined}>
                <th scope="row">{field}</th>
                {values.map((value, index) => (
                  <td key={index} className={isReference(value) ? 'reference' : undefined}>
                    {showValue(value ?? '') || '–'}
                  </td>
                ))}
              </tr>
            );
          })}
        </tbody>
      </table>
    </Scroller>
  );
}
