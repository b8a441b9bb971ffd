import { t, TypeAdapter } from 'modelith';
import { loadTypeScript } from '../../support/typescript.mjs';

const build = process.argv[3];
const {
  Account,
  Booking,
  Card,
  ClosedUser,
  Contact,
  Directory,
  FrozenUser,
  Member,
  Patch,
  Profile,
  Team,
  Transfer,
  Tree,
  User,
  UserView,
  Voucher,
} = await loadTypeScript(
  new URL(build === 'annotations' ? 'annotated-models.ts' : 'models.ts', import.meta.url),
  '',
  build,
);
const payment = new TypeAdapter(t.union([Card, Transfer, Voucher]));

export const validators = {
  'plain record': (input) => User.modelValidate(input),
  'list of 50': (input) => Team.modelValidate(input),
  'recursive tree': (input) => Tree.modelValidate(input),
  subclass: (input) => Member.modelValidate(input),
  modelCreate: (input) => User.modelCreate(input),
  frozen: (input) => FrozenUser.modelValidate(input),
  fromAttributes: (input) => UserView.modelValidate(input),
  'union of three models': (input) => payment.validate(input),
  'four defaults': (input) => Account.modelValidate(input),
  'rejected, error unread': (input) => User.modelSafeValidate(input).success,
  'field and model validator': (input) => Booking.modelValidate(input),
  'context option': (input) => User.modelValidate(input, { context: { request: input } }),
  'extra forbidden': (input) => ClosedUser.modelValidate(input),
  formats: (input) => Contact.modelValidate(input),
  'record of models': (input) => Directory.modelValidate(input),
  'twelve optional fields': (input) => Patch.modelValidate(input),
  modelConstruct: (input) => User.modelConstruct(input),
};

const profile = (input) => Profile.modelValidate(input);

export const dumps = {
  'plain record': [validators['plain record'], (value) => value.modelDumpJson()],
  'list of 50': [validators['list of 50'], (value) => value.modelDumpJson()],
  'recursive tree': [validators['recursive tree'], (value) => value.modelDumpJson()],
  exclude: [profile, (value) => value.modelDumpJson({ exclude: ['passwordHash'] })],
  excludeNone: [profile, (value) => value.modelDumpJson({ excludeNone: true })],
  'record of models': [validators['record of models'], (value) => value.modelDumpJson()],
  'JSON.stringify(value)': [profile, (value) => JSON.stringify(value)],
};
