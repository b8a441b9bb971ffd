export const EXIT_SUCCESS = 0;
/** The command ran and found a problem, such as invalid data or an output file that is out of date. */
export const EXIT_FAILURE = 1;
/** The command could not do its job, for example because of a bad argument or an unreadable file. */
export const EXIT_USAGE = 2;

/** Parsed options by long name: `true` for a flag, and the value or values of any other. */
export type Options = Readonly<Record<string, string | boolean | readonly (string | boolean)[] | undefined>>;

/** A subcommand, such as `modelith check`. To add one, list it in `commands` in index.ts. */
export interface Command {
  readonly name: string;
  /** The positional arguments, as `modelith --help` shows them after the name. */
  readonly synopsis: string;
  /** A few words that describe the command in `modelith --help`. */
  readonly summary: string;
  /** The text of `modelith NAME --help`. */
  readonly help: string;
  /**
   * The options by long name. A `flag` takes no value, `text` takes any value, `list` is text that may be repeated, and
   * an array lists the choices.
   */
  readonly options: Readonly<Record<string, 'flag' | 'text' | 'list' | readonly string[]>>;
  /** The arguments are another program's, so `run` receives them all as they are. */
  readonly forwardsArguments?: boolean;
  /** Runs the command and returns its exit code. A thrown error is printed and exits with `EXIT_USAGE`. */
  run(positionals: readonly string[], options: Options): Promise<number>;
}
