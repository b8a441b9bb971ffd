// A React Hook Form with optional inputs of each sort, a field with an alias, and a nested list.
import { standardSchemaResolver } from '@hookform/resolvers/standard-schema';
import { BaseModel, Field, ModelValidator, standardSchema, t, ValueError } from 'modelith';
import { useState } from 'react';
import { createRoot } from 'react-dom/client';
import { get, useFieldArray, useForm } from 'react-hook-form';

class Guest extends BaseModel {
  @Field(t.string({ minLength: 2 }), { alias: 'full_name' }) fullName!: string;
  @Field(t.optional(t.int({ ge: 0 }))) age?: number;
}

class Booking extends BaseModel {
  @Field(t.int(), { alias: 'night_count' }) nightCount!: number;
  @Field(t.optional(t.number())) budget?: number;
  @Field(t.optional(t.datetime())) arrival?: Date;
  @Field(t.optional(t.email())) email?: string;
  @Field(t.optional(t.enum(['sea', 'garden']))) view?: 'sea' | 'garden';
  @Field(t.enum(['card', 'cash']), { alias: 'pay_by' }) payBy!: 'card' | 'cash';
  @Field(t.array(t.enum(['bed', 'bike']))) extras: ('bed' | 'bike')[] = [];
  @Field(t.boolean()) newsletter = false;
  @Field(t.optional(t.file()), { exclude: true }) photo?: File;
  @Field(t.array(Guest)) guests!: Guest[];

  @ModelValidator({ fields: ['nightCount'], at: 'nightCount' })
  isShort() {
    if (this.nightCount > 30) throw new ValueError('Stay at most 30 nights');
  }
}

const resolver = standardSchemaResolver(standardSchema(Booking, { form: true }));

function BookingForm() {
  const { register, control, handleSubmit, formState } = useForm({ resolver });
  const guests = useFieldArray({ control, name: 'guests' });
  const [result, setResult] = useState('');
  const input = (name, type = 'text', options = {}, values = [undefined]) => (
    <label>
      {values.map((value, index) => (
        <input key={index} type={type} value={value} {...register(name, options)} />
      ))}
      <small>{get(formState.errors, name)?.message}</small>
    </label>
  );
  const submit = (booking) => setResult(JSON.stringify({ ...booking.modelDump(), photo: booking.photo?.name }));
  return (
    <form noValidate onSubmit={handleSubmit(submit)} data-submits={formState.submitCount}>
      {input('nightCount', 'number')}
      {input('budget', 'number', { valueAsNumber: true })}
      {input('arrival', 'date', { valueAsDate: true })}
      {input('email')}
      {input('view', 'radio', {}, ['sea', 'garden'])}
      {input('payBy', 'radio', {}, ['card', 'cash'])}
      {input('extras', 'checkbox', {}, ['bed', 'bike'])}
      {input('newsletter', 'checkbox')}
      {input('photo', 'file')}
      {guests.fields.map(({ id }, index) => (
        <fieldset key={id}>
          {input(`guests.${index}.fullName`)}
          {input(`guests.${index}.age`, 'number')}
        </fieldset>
      ))}
      <input type="button" id="add-guest" onClick={() => guests.append({ fullName: '' })} />
      <input type="submit" />
      <output>{result}</output>
    </form>
  );
}

createRoot(document.querySelector('main')!).render(<BookingForm />);
