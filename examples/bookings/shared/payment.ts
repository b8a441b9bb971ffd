import { type Infer, t } from 'modelith';

export const VoucherCode = t.string({ pattern: /^[A-Z]{4}-\d{4}$/ });

export type Payment = { method: 'on-arrival' } | { method: 'voucher'; code: Infer<typeof VoucherCode> };
