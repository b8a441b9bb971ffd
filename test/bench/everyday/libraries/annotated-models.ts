// The classes of `models.ts`, with annotations in place of `@Field`.
import {
  AutoModel,
  type Email,
  FieldValidator,
  type Int,
  Model,
  ModelValidator,
  type Url,
  type Uuid,
  ValueError,
} from 'modelith';

export class User extends AutoModel {
  id!: Int;
  name!: string;
  city!: string;
  score!: number;
  active!: boolean;
}

// These repeat the fields of User, so that each row measures one feature. Member measures inheritance.

@Model({ frozen: true })
export class FrozenUser extends AutoModel {
  id!: Int;
  name!: string;
  city!: string;
  score!: number;
  active!: boolean;
}

@Model({ fromAttributes: true })
export class UserView extends AutoModel {
  id!: Int;
  name!: string;
  city!: string;
  score!: number;
  active!: boolean;
}

@Model({ extra: 'forbid' })
export class ClosedUser extends AutoModel {
  id!: Int;
  name!: string;
  city!: string;
  score!: number;
  active!: boolean;
}

class Named extends AutoModel {
  id!: Int;
  name!: string;
}

export class Member extends Named {
  city!: string;
  score!: number;
  active!: boolean;
}

export class Team extends AutoModel {
  users!: User[];
}

export class Directory extends AutoModel {
  users!: Record<string, User>;
}

export class Tree extends AutoModel {
  id!: Int;
  label!: string;
  children!: Tree[];
}

export class Card extends AutoModel {
  card!: string;
  expiry!: Int;
  amount!: number;
}

export class Transfer extends AutoModel {
  iban!: string;
  amount!: number;
}

export class Voucher extends AutoModel {
  voucher!: string;
  amount!: number;
}

export class Account extends AutoModel {
  id!: Int;
  name!: string;
  role: string = 'guest';
  verified: boolean = false;
  logins: Int = 0;
  groups: string[] = [];
}

export class Booking extends AutoModel {
  title!: string;
  start!: Int;
  end!: Int;

  @FieldValidator('title')
  static trim(title: string) {
    return title.trim();
  }

  @ModelValidator()
  inOrder() {
    if (this.end < this.start) throw new ValueError('ends before it starts');
  }
}

export class Contact extends AutoModel {
  id!: Uuid;
  email!: Email;
  website!: Url;
  joined!: Date;
}

export class Patch extends AutoModel {
  title?: string;
  summary?: string;
  body?: string;
  slug?: string;
  author?: string;
  editor?: string;
  section?: string;
  series?: string;
  language?: string;
  licence?: string;
  cover?: string;
  status?: string;
}

export class Profile extends AutoModel {
  id!: Int;
  name!: string;
  passwordHash!: string;
  nickname!: string | null;
  age!: Int | null;
  tags!: string[];
}
