// The one definition of the form. The page and the server both import it.
import { BaseModel, CustomError, Field, type Messages, ModelValidator, t } from 'modelith';
import { de } from 'modelith/locales';

export class Guest extends BaseModel {
  @Field(t.string({ minLength: 2 })) name!: string;
  @Field(t.optional(t.int({ ge: 0, le: 120 }))) age?: number;
}

export class SignUp extends BaseModel {
  @Field(t.email()) email!: string;
  @Field(t.string({ minLength: 8 })) password!: string;
  @Field(t.string()) repeat!: string;
  @Field(t.array(Guest, { maxLength: 5 })) guests: Guest[] = [];
  @Field(t.optional(t.file({ maxSize: 100_000, types: ['image/*'] }))) photo?: File;
  @Field(t.boolean()) newsletter = true;
  @Field(t.literal(true)) terms!: true;

  @ModelValidator({ fields: ['password', 'repeat'], at: 'repeat' })
  passwordsMatch(): void {
    if (this.password !== this.repeat) throw new CustomError('passwords_differ', 'The passwords differ');
  }
}

const german: Messages = {
  ...de,
  passwords_differ: 'Die Passwörter stimmen nicht überein',
  email_taken: 'Diese Adresse ist bereits angemeldet',
};

/** The messages for a language. English is the default, and needs none. */
export const messagesFor = (language: string | null): Messages => (language === 'de' ? german : {});
