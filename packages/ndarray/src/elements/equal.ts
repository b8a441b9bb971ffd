import { BaseModel } from 'modelith';
import { type DataOf, type Dtype, isFixedWidth } from './dtypes';

/** A one-field model that gives access to `modelEquals`, the only public deep comparison of field values. */
class ComparisonModel extends BaseModel {
  items: unknown;
}

const wrapInModel = (items: DataOf): ComparisonModel =>
  Object.assign(Object.create(ComparisonModel.prototype) as ComparisonModel, { items });

/** Compares the flat data of two arrays with the same dtype and size. NaN equals NaN, and 0 equals -0. */
export function sameElements(dtype: Dtype, first: DataOf, second: DataOf): boolean {
  // Strings, bytes and objects are compared in the same way as the fields of a model.
  if (!isFixedWidth(dtype)) return wrapInModel(first).modelEquals(wrapInModel(second));
  for (let index = 0; index < first.length; index++) {
    const [left, right] = [first[index], second[index]];
    // Any non-zero byte is a true boolean.
    if (left !== right && (dtype === 'bool' ? !left !== !right : !Object.is(left, right))) return false;
  }
  return true;
}
