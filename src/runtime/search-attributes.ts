import type { Connection } from '@temporalio/client';
import { SEARCH_ATTRIBUTES } from '../campaign/status.js';
import { messageOf } from '../common/errors.js';
import { logger } from './logger.js';
import { type Services, isTransient, retryOutages } from './services.js';

/** Temporal's IndexedValueType. */
const TYPE_CODES = { KEYWORD: 2, INT: 3, DOUBLE: 4 };

/** Registers qratchet's search attributes, and says whether the namespace now has them. */
export async function ensureSearchAttributes({ client }: Services): Promise<boolean> {
  const { namespace } = client.options;
  const { operatorService } = client.connection as Connection;
  const wanted = Object.values(SEARCH_ATTRIBUTES).map(({ name, type }) => [name, TYPE_CODES[type]] as const);
  const missing = async (): Promise<typeof wanted> => {
    const { customAttributes } = await retryOutages(() => operatorService.listSearchAttributes({ namespace }));
    return wanted.filter(([name, type]) => customAttributes[name] !== type);
  };
  try {
    const searchAttributes = Object.fromEntries(await missing());
    if (Object.keys(searchAttributes).length === 0) return true;
    // Another worker may add them at the same moment, so only the second look counts.
    const refusal = await retryOutages(() => operatorService.addSearchAttributes({ namespace, searchAttributes })).then(
      () => 'they exist with other types',
      messageOf,
    );
    if ((await missing()).length === 0) return true;
    throw new Error(refusal);
  } catch (error) {
    if (isTransient(error)) throw error;
    logger().warn(`Going without search attributes: ${messageOf(error)}`);
    return false;
  }
}
