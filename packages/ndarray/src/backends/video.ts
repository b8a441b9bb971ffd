// The video backend. It runs ffprobe to get a video's shape and ffmpeg to decode frames.

import {
  checkElementLimit,
  copyToRowMajor,
  readShape,
  sizeOf,
  type Strided,
  viewOf,
  wholeRegion,
  withShape,
} from '../array/layout';
import type { ArraySource, AxisRange, ResolvedFile } from '../backend';
import { arrayError, fileChanged, timeoutReason, unreadableFile } from '../base/errors';
import { settings } from '../config/settings';
import { builtin } from '../files/node';
import type { Reference } from '../files/reference';
import { recheckPath } from '../files/root';

/** The parts of ffprobe's JSON output that are used. */
interface ProbeOutput {
  readonly streams?: { width?: number; height?: number; side_data_list?: { rotation?: number }[] }[];
  readonly packets?: { flags?: string }[];
}

/**
 * The formats that ffmpeg may detect. Playlist formats are excluded: a playlist renamed to `.mp4` could otherwise make
 * ffmpeg open other files and URLs.
 */
const CONTAINERS = 'mov,avi,matroska';
const MAX_PROBE_OUTPUT_BYTES = 2 ** 28;

/** Runs ffmpeg or ffprobe on a file and returns its stdout. Failures are thrown as array errors. */
function runProgram(
  program: 'ffmpeg' | 'ffprobe',
  file: ResolvedFile,
  options: readonly string[],
  maxBuffer: number,
): Buffer {
  // The `file:` prefix prevents a file name from being parsed as an option or a URL.
  const url = `file:${recheckPath(file).path}`;
  const input = ['-v', 'error', '-protocol_whitelist', 'file', '-format_whitelist', CONTAINERS, '-i', url];
  const { timeout } = settings();
  const { error, status, stdout, stderr } = builtin('node:child_process').spawnSync(program, [...input, ...options], {
    stdio: ['ignore', 'pipe', 'pipe'],
    env: process.env,
    killSignal: 'SIGKILL',
    maxBuffer,
    timeout,
  });
  const { code }: Partial<NodeJS.ErrnoException> = error ?? {};
  if (code === 'ENOENT')
    throw arrayError('array_backend_missing', {
      backend: 'video',
      library: program,
      install: 'apt-get install ffmpeg',
    });
  if (code === 'ETIMEDOUT') throw unreadableFile(file.name, timeoutReason(timeout));
  if (code !== undefined) throw unreadableFile(file.name, `${program} failed with ${code}`);
  // ffmpeg conceals damaged frames and still exits with 0, so any output on stderr counts as a failure.
  if (status === 0 && (program === 'ffprobe' || stderr.length === 0)) return stdout;
  const [report = ''] = stderr.toString().replaceAll(url, file.name).split('\n');
  throw unreadableFile(file.name, `${program} reports: ${report.replace(/^\[.*?\] /, '').slice(0, 200)}`);
}

/** Returns the shape of the decoded video. Frames are counted from packets, as not all containers store a count. */
function probeShape(file: ResolvedFile): number[] {
  const entries = 'stream=width,height:stream_side_data=rotation:packet=flags';
  const options = ['-select_streams', 'V:0', '-show_entries', entries, '-of', 'json=compact=1'];
  const { streams, packets = [] } = JSON.parse(
    runProgram('ffprobe', file, options, MAX_PROBE_OUTPUT_BYTES).toString(),
  ) as ProbeOutput;
  const { width, height, side_data_list: sideData = [] } = streams?.[0] ?? {};
  if (!width || !height) throw unreadableFile(file.name, 'it has no video stream');
  // A video trimmed without re-encoding keeps extra packets, flagged `D`, that produce no frame.
  const frames = packets.filter(({ flags = '' }) => !flags.includes('D')).length;
  const isRotated = sideData.some(({ rotation = 0 }) => Math.abs(rotation) % 180 === 90);
  return readShape(isRotated ? [frames, width, height, 3] : [frames, height, width, 3]);
}

/**
 * Decodes the selected frames, cropped to the bounding box of the selected rows and columns. The caller applies the row
 * and column steps and selects the channels.
 */
function decodeFrames(file: ResolvedFile, [frames, rows, columns]: readonly AxisRange[]): Strided {
  const { start, count, step } = frames!;
  const [height, width] = [rows!, columns!].map((range) => (range.count - 1) * range.step + 1);
  const shape = [count, height!, width!, 3];
  checkElementLimit(shape);
  const select = `select='gte(n,${start})*not(mod(n-${start},${step}))'`;
  const filters = `${select},format=bgr24,crop=${width}:${height}:${columns!.start}:${rows!.start}`;
  const output = [
    '-fps_mode',
    'passthrough',
    '-frames:v',
    String(count),
    '-f',
    'rawvideo',
    '-pix_fmt',
    'bgr24',
    'pipe:1',
  ];
  const bytes = runProgram('ffmpeg', file, ['-map', '0:V:0', '-vf', filters, ...output], sizeOf(shape) + 2 ** 20);
  if (bytes.length !== sizeOf(shape)) throw unreadableFile(file.name, 'fewer frames decode than it lists');
  return withShape({ data: new Uint8Array(bytes) }, shape);
}

/** A cheap way to detect that a file has changed: its size and modification time. */
function fingerprintOf(file: ResolvedFile): string {
  const { size, mtimeMs } = builtin('node:fs').statSync(recheckPath(file).path);
  return `${size} ${mtimeMs}`;
}

/** Opens a video as a `uint8` array of shape (frames, height, width, 3). Channels are in OpenCV's BGR order. */
export function openVideo({ file }: Reference): ArraySource {
  let fingerprint = fingerprintOf(file);
  const shape = probeShape(file);
  // Cache the most recent single frame, so that `get` does not start ffmpeg for every pixel.
  let cached: { index: number; frame: Strided } | undefined;
  return {
    backend: 'video',
    shape,
    dtype: 'uint8',
    read(region) {
      if (fingerprintOf(file) !== fingerprint) {
        if (probeShape(file).join() !== shape.join()) throw fileChanged(file.name);
        [fingerprint, cached] = [fingerprintOf(file), undefined];
      }
      const [frames, ...picture] = region as [AxisRange, ...AxisRange[]];
      const allFrames = { start: 0, count: frames.count, step: 1 };
      if (frames.count > 1)
        return viewOf(decodeFrames(file, region), [
          allFrames,
          ...picture.map((range, axis) => (axis < 2 ? { ...range, start: 0 } : range)),
        ]);
      if (cached?.index !== frames.start) {
        const whole = wholeRegion(shape.slice(1));
        cached = { index: frames.start, frame: decodeFrames(file, [frames, ...whole]) };
      }
      // Copy the pixels, so that the caller cannot modify the cached frame.
      return { data: copyToRowMajor('uint8', viewOf(cached.frame, [allFrames, ...picture])) };
    },
    describe: (context) => ({ file: context.fileName(file) }),
  };
}
