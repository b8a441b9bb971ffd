"""Records how Pydantic's smart union ranks nested models, plain objects, records, scalars and nested unions."""

import pydantic as p

import twins as t
from unions import ask_pairs, member


def open_object(name, **fields):
    twin = t.object_(name, **fields)
    twin.py.__pydantic_config__ = p.ConfigDict(extra="allow")
    twin.js = twin.js.replace(f'name: "{name}"', f'name: "{name}", extra: "allow"')
    return twin


one, two = member("One", x=t.int_()), member("Two", x=t.int_(), y=t.int_())
ask_pairs(
    [
        member("OfOne", a=one),
        member("OfTwo", a=two),
        member("OfOpen", a=member("Open", {"extra": "allow"}, x=t.int_())),
        member("OfObject", a=t.object_("Point", x=t.int_(), y=t.int_())),
        member("OfRecord", a=t.record(t.string(), t.int_())),
        member("OfAny", a=t.any_()),
        member("OfUnion", a=t.union(one, two)),
        member("Flat", a=t.any_(), b=t.int_()),
    ],
    [{"a": {"x": 1, "y": 2}}, {"a": {"x": "1", "y": 2, "z": 3}, "b": 1}],
)
ask_pairs(
    [
        member("Model", a=t.int_()),
        member("Empty"),
        t.object_("Whole", a=t.int_()),
        t.object_("Text", a=t.string()),
        t.object_("Loose", a=t.any_()),
        open_object("Spare", a=t.int_()),
        t.record(t.string(), t.int_()),
        t.record(t.string(), t.string()),
        t.any_(),
    ],
    [{}, {"a": 1}, {"a": "1"}, {"a": 1, "b": 2}, {"a": "1", "b": "2"}],
)
ask_pairs(
    [t.array(one), t.array(two), t.array(t.any_()), t.tuple_(one, two), t.array(t.record(t.string(), t.int_()))],
    [[{"x": 1, "y": 2}, {"x": "1", "y": 2}], [{"x": 1, "y": 2}, {"x": 1, "y": 2}]],
)
ask_pairs(
    [t.string(), t.any_(), t.url(), t.uuid(), t.ipv6(), t.json_(t.any_()), t.int_(), t.boolean()],
    ["HTTP://Example.com", "0123456789ABCDEF0123456789ABCDEF", "0:0:0:0:0:0:0:1", "1", '"a"'],
)
ask_pairs(
    [t.union(one, t.record(t.string(), t.int_())), t.union(two, t.int_()), t.record(t.string(), t.any_()), member("Three", x=t.string())],
    [{"x": "1", "y": 2}, {"x": 1, "y": 2}],
)
