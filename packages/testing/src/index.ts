export { arbitrary, type ArbitraryOptions, fake, type FakeOptions, type Overrides } from './api';
