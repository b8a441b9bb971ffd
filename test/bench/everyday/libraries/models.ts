import { BaseModel, Field, FieldValidator, Model, ModelValidator, t, ValueError } from 'modelith';

export class User extends BaseModel {
  @Field(t.int()) id!: number;
  @Field(t.string()) name!: string;
  @Field(t.string()) city!: string;
  @Field(t.number()) score!: number;
  @Field(t.boolean()) active!: boolean;
}

// These repeat the fields of User, so that each row measures one feature. Member measures inheritance.

@Model({ frozen: true })
export class FrozenUser extends BaseModel {
  @Field(t.int()) id!: number;
  @Field(t.string()) name!: string;
  @Field(t.string()) city!: string;
  @Field(t.number()) score!: number;
  @Field(t.boolean()) active!: boolean;
}

@Model({ fromAttributes: true })
export class UserView extends BaseModel {
  @Field(t.int()) id!: number;
  @Field(t.string()) name!: string;
  @Field(t.string()) city!: string;
  @Field(t.number()) score!: number;
  @Field(t.boolean()) active!: boolean;
}

@Model({ extra: 'forbid' })
export class ClosedUser extends BaseModel {
  @Field(t.int()) id!: number;
  @Field(t.string()) name!: string;
  @Field(t.string()) city!: string;
  @Field(t.number()) score!: number;
  @Field(t.boolean()) active!: boolean;
}

class Named extends BaseModel {
  @Field(t.int()) id!: number;
  @Field(t.string()) name!: string;
}

export class Member extends Named {
  @Field(t.string()) city!: string;
  @Field(t.number()) score!: number;
  @Field(t.boolean()) active!: boolean;
}

export class Team extends BaseModel {
  @Field(t.array(User)) users!: User[];
}

export class Directory extends BaseModel {
  @Field(t.record(t.string(), User)) users!: Record<string, User>;
}

export class Tree extends BaseModel {
  @Field(t.int()) id!: number;
  @Field(t.string()) label!: string;
  @Field(t.array(t.lazy(() => Tree))) children!: Tree[];
}

export class Card extends BaseModel {
  @Field(t.string()) card!: string;
  @Field(t.int()) expiry!: number;
  @Field(t.number()) amount!: number;
}

export class Transfer extends BaseModel {
  @Field(t.string()) iban!: string;
  @Field(t.number()) amount!: number;
}

export class Voucher extends BaseModel {
  @Field(t.string()) voucher!: string;
  @Field(t.number()) amount!: number;
}

export class Account extends BaseModel {
  @Field(t.int()) id!: number;
  @Field(t.string()) name!: string;
  @Field(t.string()) role = 'guest';
  @Field(t.boolean()) verified = false;
  @Field(t.int()) logins = 0;
  @Field(t.array(t.string())) groups: string[] = [];
}

export class Booking extends BaseModel {
  @Field(t.string()) title!: string;
  @Field(t.int()) start!: number;
  @Field(t.int()) end!: number;

  @FieldValidator('title')
  static trim(title: string) {
    return title.trim();
  }

  @ModelValidator()
  inOrder() {
    if (this.end < this.start) throw new ValueError('ends before it starts');
  }
}

export class Contact extends BaseModel {
  @Field(t.uuid()) id!: string;
  @Field(t.email()) email!: string;
  @Field(t.url()) website!: string;
  @Field(t.datetime()) joined!: Date;
}

export class Patch extends BaseModel {
  @Field(t.optional(t.string())) title?: string;
  @Field(t.optional(t.string())) summary?: string;
  @Field(t.optional(t.string())) body?: string;
  @Field(t.optional(t.string())) slug?: string;
  @Field(t.optional(t.string())) author?: string;
  @Field(t.optional(t.string())) editor?: string;
  @Field(t.optional(t.string())) section?: string;
  @Field(t.optional(t.string())) series?: string;
  @Field(t.optional(t.string())) language?: string;
  @Field(t.optional(t.string())) licence?: string;
  @Field(t.optional(t.string())) cover?: string;
  @Field(t.optional(t.string())) status?: string;
}

export class Profile extends BaseModel {
  @Field(t.int()) id!: number;
  @Field(t.string()) name!: string;
  @Field(t.string()) passwordHash!: string;
  @Field(t.nullable(t.string())) nickname!: string | null;
  @Field(t.nullable(t.int())) age!: number | null;
  @Field(t.array(t.string())) tags!: string[];
}
