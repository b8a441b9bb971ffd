import fc from 'fast-check';
import { t } from 'modelith';
import { file, load, loadFile, problems, settings } from './support';

const fields = { a: t.optional(t.string()), b: t.optional(t.string()) };
const read = (text, options = {}) => loadFile(fields, '.env', text, options);

test('a file from Windows is read verbatim, and process.env is left alone', () => {
  const before = { ...process.env };
  const text = '\ufeffPW=x$y\r\nT=k=v\r\nHOSTS=a,b\r\nOTHER_PROGRAM=1\r\n';
  const Config = settings({ pw: t.string(), t: t.string(), hosts: t.array(t.string()) }, { extra: 'forbid' });
  const config = Config.load({}, { envFile: file('.env', text), sources: ['envFile'] });
  expect(config).toEqual({ pw: 'x$y', t: 'k=v', hosts: ['a', 'b'] });
  expect({ ...process.env }).toEqual(before);
});

test.each([
  ['A=pass#word', 'pass#word'],
  ['A=#fff', '#fff'],
  ['A=x # remark', 'x'],
  ['A=x#y\t# remark', 'x#y'],
  ['A= # remark', ''],
  ['A=', ''],
  ['  export A = x y  ', 'x y'],
  ['A: x=y', 'x=y'],
  ['A=x: y', 'x: y'],
  ["A=it's", "it's"],
  ['A={"k": "v"}', '{"k": "v"}'],
  ['A=C:\\new\\table', 'C:\\new\\table'],
  ['A=" x # y " # "remark"', ' x # y '],
  ['A=""', ''],
  ['A="x"#remark', 'x'],
  ["A='x\ny'#remark", 'x\ny'],
  ['A="x\\ny"', 'x\ny'],
  ['A="x\\\\ny"', 'x\\ny'],
  ['A="{\\"k\\": 1}"', '{"k": 1}'],
  ['A="\\d+"', '\\d+'],
  ['A="C:\\temp"', 'C:\\temp'],
  ['A="C:\\\\new"', 'C:\\new'],
  ["A='C:\\new\\'", 'C:\\new\\'],
  ['A=`\'x\' "y"`', '\'x\' "y"'],
  ['A="one\nB=two\n# three\n"', 'one\nB=two\n# three\n'],
  ['A=\'[\n"x"\n]\'', '[\n"x"\n]'],
  ['A=first\nA=last', 'last'],
  ['A=${HOME}', '${HOME}'],
  ['OTHER="a"b\nspring.main-mode=1\nA=x', 'x'],
])('%j gives %j', (text, a) => {
  expect(read(text)).toEqual({ a });
});

test.each([
  ['B=1\nA', /NAME=value.*line 2/],
  ['A x', /NAME=value.*line 1/],
  ['set A=x', /NAME=value/],
  ['[section]', /NAME=value/],
  ['A="x\nB=y', /value of A is not closed.*line 1/],
  ['A="x\nB="y"', /value of A is not closed.*line 1/],
  ["OTHER='x\nA=y", /value of OTHER is not closed/],
  ['A="x"y', /follows the closing quote.*A in .env line 1/],
  ['B="1\n2\n3"\nA', /NAME=value.*line 4/],
  ['A=“x”', /Typographic/],
  ['A="C:\\new"', /single quotes/],
  ['A="\\\\server\\new"', /single quotes/],
  ['A="\\\\server\\share"', /single quotes/],
])('%j is rejected', (text, reason) => {
  expect(problems(() => read(text))).toEqual([expect.stringMatching(reason)]);
});

describe('envExpand', () => {
  const options = { envExpand: true, env: { HOST: 'h', EMPTY: '', RAW: '$HOST' } };

  test.each([
    ['A=$HOST:${HOST}', 'h:h'],
    ['X=1\nA="${X} $X"', '1 1'],
    ['HOST=file\nA=$HOST', 'h'],
    ['A=${NONE:-x}${EMPTY:-y}${EMPTY-z}${NONE:-${HOST}}', 'xyh'],
    ["A='$HOST'", '$HOST'],
    ['A=\\$HOST costs 5$', '$HOST costs 5$'],
    ['A=$RAW', '$HOST'],
    ['A="C:\\\\Users\\\\${HOST}"', 'C:\\Users\\h'],
    ['A="\\\\\\$HOST \\\\$HOST"', '\\$HOST \\h'],
    ['A=x\\\\$HOST', 'x\\\\h'],
    ['A="${NONE:-a\\\\$HOST\\n}"', 'a\\h\n'],
    ['X=\'\\n\'\nA="$X"', '\\n'],
    ['OTHER=$NONE\nA=x', 'x'],
  ])('%j gives %j', (text, a) => {
    expect(read(text, options).a).toBe(a);
  });

  test('a later file sees an earlier one', () => {
    expect(load(fields, { ...options, envFile: [file('.env', 'X=1'), file('.env', 'A=$X')] }).a).toBe('1');
  });

  test.each([
    ['A=${NONE}', 'NONE is not set'],
    ['A=x$y', 'is not set'],
    ['A=$constructor', 'is not set'],
    ['A=$(hostname)', 'Only $NAME'],
    [`X=xx\n${'X=$X$X\n'.repeat(40)}A=$X`, 'expands to more than'],
  ])('%#: is rejected', (text, reason) => {
    expect(problems(() => read(text, options))).toEqual([expect.stringContaining(reason)]);
  });
});

test('any default is read back from .env.example as it was', () => {
  const text = fc.string({ unit: fc.constantFrom(...'an #\'"`\\$={}\n\r\t:.é\u2028'), maxLength: 10 });
  const property = fc.property(text, fc.boolean(), (value, envExpand) => {
    // A line break this early is rejected, since ".\reports" is far more often a path.
    fc.pre(!/^(?:\w:|\.\.?|\\[\w.-]{2,})[\n\r"$]/.test(value));
    const example = settings({ a: [t.string(), { default: value }] }).envExample({ envExpand });
    expect(read(example.replace('# A=', 'A='), { envExpand }).a).toBe(value);
  });
  fc.assert(property, { seed: 6, numRuns: 400 });
});
