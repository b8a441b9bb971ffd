import { parsePhoneNumberFromString, parsePhoneNumberWithError } from 'libphonenumber-js/max';
import { BaseModel, createModel, Field, t, TypeAdapter } from 'modelith';
import { Decimal, decimal } from 'modelith/decimal';
import { phoneNumber } from 'modelith/formats';
import { awareDatetime, date, duration, naiveDatetime, Temporal, time } from 'modelith/temporal';
import { expectType } from './expect-type';

const all = t.tuple([date(), time(), duration(), naiveDatetime(), awareDatetime(), decimal()]);
expectType(new TypeAdapter(all).validate([])).toBe<
  [Temporal.PlainDate, Temporal.PlainTime, Temporal.Duration, Temporal.PlainDateTime, Temporal.ZonedDateTime, Decimal]
>();

const Payment = createModel('Payment', { amount: [decimal(), { gt: 0, default: new Decimal(1) }] });
expectType(Payment.modelCreate({ amount: new Decimal(2) }).amount).toBe<Decimal>();
// @ts-expect-error: a typed value is a Decimal
Payment.modelCreate({ amount: 2 });

export class Invoice extends BaseModel {
  @Field(decimal(), { gt: '0.01', decimalPlaces: 2 }) total!: Decimal;
  @Field(t.optional(date()), { ge: new Temporal.PlainDate(2026, 1, 1) }) due?: Temporal.PlainDate;
  // @ts-expect-error: a decimal is no number
  @Field(decimal()) tax!: number;
  // @ts-expect-error: an aware datetime is no Date
  @Field(awareDatetime()) sent!: Date;
}

awareDatetime({ gt: new Date(), past: true });
// @ts-expect-error: a time of day is neither past nor future
time({ past: true });
// @ts-expect-error: a bound is of the type
date({ gt: new Temporal.PlainTime() });
// @ts-expect-error: an unknown option
decimal({ places: 2 });

phoneNumber({ parse: parsePhoneNumberWithError, region: 'DE' });
phoneNumber({ parse: parsePhoneNumberFromString });
// @ts-expect-error: a parser returns a phone number
phoneNumber({ parse: (text: string) => text });
