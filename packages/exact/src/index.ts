// Importing this entry anywhere in a project turns on the stricter compile-time checks. It does nothing at run time.
import type { JsonData } from 'modelith';

declare module 'modelith' {
  interface TypeChecks {
    exact: true;
  }

  interface BaseModel {
    // The compiler erases the type parameter of an overload when it compares methods. So a subclass may still override
    // this one freely, and comparing two models does not compute their JSON types.
    /** Makes `JSON.stringify` honour exclusions, secrets and serializers. */
    toJSON<Data extends JsonData<this> = JsonData<this>>(): NoInfer<Data>;
  }
}
