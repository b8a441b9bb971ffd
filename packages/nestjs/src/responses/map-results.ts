import { Observable } from 'rxjs';

// These stand in for the operators `map` and `concatMap`. rxjs 7.1 has them only in `rxjs/operators`, a directory that
// an ES module cannot import.

/** Converts each value of a stream. An exception becomes the error of the stream. */
export const mapResults = (source: Observable<unknown>, convert: (result: unknown) => unknown): Observable<unknown> =>
  new Observable((subscriber) =>
    source.subscribe({
      next(result) {
        try {
          subscriber.next(convert(result));
        } catch (error) {
          subscriber.error(error);
        }
      },
      error: (error) => subscriber.error(error),
      complete: () => subscriber.complete(),
    }),
  );

/** Like `mapResults`, for an async conversion. Each starts when the previous one has ended, which keeps the order. */
export const mapResultsAsync = (
  source: Observable<unknown>,
  convert: (result: unknown) => Promise<unknown>,
): Observable<unknown> =>
  new Observable((subscriber) => {
    let queue: Promise<unknown> = Promise.resolve();
    const enqueue = (step: () => unknown): void => {
      queue = queue.then(() => subscriber.closed || step()).catch((error) => subscriber.error(error));
    };
    return source.subscribe({
      next: (result) => enqueue(async () => subscriber.next(await convert(result))),
      error: (error) => enqueue(() => subscriber.error(error)),
      complete: () => enqueue(() => subscriber.complete()),
    });
  });
