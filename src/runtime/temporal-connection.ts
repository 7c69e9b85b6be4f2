import { setTimeout as sleep } from 'node:timers/promises';
import { Connection, defaultGrpcRetryOptions, makeGrpcRetryInterceptor } from '@temporalio/client';
import type { Servers } from './servers.js';

const CHANNEL = {
  // gRPC would wait up to two minutes between attempts to reconnect.
  'grpc.initial_reconnect_backoff_ms': 200,
  'grpc.max_reconnect_backoff_ms': 1000,
  // One page of a history can pass gRPC's usual 4 MB. Temporal keeps a whole one under 50.
  'grpc.max_receive_message_length': 128 * 2 ** 20,
};

const LOCAL = /^(localhost|127\.[\d.]+|\[::1\])(:\d+)?$/;

/** A client's connection. `disconnect` is safe with calls in flight, which then fail. */
export function openTemporalConnection({ options, isEmbedded }: Servers['temporal']): {
  connection: Connection;
  disconnect(): Promise<void>;
} {
  // The SDK retries from a timer, and on a closed channel that throws where nothing can catch it.
  const usual = defaultGrpcRetryOptions({ maxIntervalMs: () => 1000 });
  let isClosing = false;
  let lastRetry: Promise<unknown> = Promise.resolve();
  const retrying = makeGrpcRetryInterceptor({
    retryableDecider: (attempt, status) => !isClosing && usual.retryableDecider(attempt, status),
    delayFunction(attempt, status) {
      const delayMs = usual.delayFunction(attempt, status);
      lastRetry = Promise.all([lastRetry, sleep(delayMs + 20)]).then(() => {});
      return delayMs;
    },
  });
  const { address, tls, apiKey, metadata } = options;
  const connection = Connection.lazy({
    address,
    tls,
    apiKey,
    metadata,
    // HTTPS_PROXY is for the world outside.
    channelArgs: { ...CHANNEL, 'grpc.enable_http_proxy': isEmbedded || LOCAL.test(address ?? '') ? 0 : 1 },
    interceptors: [retrying],
  });
  return {
    connection,
    async disconnect() {
      isClosing = true;
      await lastRetry;
      await connection.close();
    },
  };
}
