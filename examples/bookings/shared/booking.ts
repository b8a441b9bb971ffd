// The page and the server both import these classes. Each type is written once, as an annotation.
import { AutoModel, type Email, Field, type Int, type IsoDate, ModelValidator, type Uuid, ValueError } from 'modelith';
import type { Payment } from './payment.js';

export class NewBooking extends AutoModel {
  /** Where the confirmation is sent. */
  email!: Email;
  arrival!: IsoDate;
  departure!: IsoDate;
  @Field({ ge: 1, le: 4 }) guests: Int = 1;
  room: 'single' | 'double' = 'single';
  payment!: Payment;

  @ModelValidator({ fields: ['arrival', 'departure'], at: 'departure' })
  checkDates() {
    if (this.departure <= this.arrival) throw new ValueError('The departure must be after the arrival');
  }
}

export class Booking extends NewBooking {
  id!: Uuid;
  createdAt!: Date;

  get nights(): number {
    return (Date.parse(this.departure) - Date.parse(this.arrival)) / 86_400_000;
  }
}

export class Page<Item> extends AutoModel {
  items: Item[] = [];
}

export class Bookings extends Page<Booking> {}
