"""Writes a matrix of arrays with zarr-python 3, h5py and NumPy, and cases.jsonl with what they read back.

    python3 write.py FOLDER            every case
    python3 write.py FOLDER --sample   the small sample that is committed in ../fixtures/matrix

It needs the packages numpy, zarr, h5py and blosc (python-blosc on conda-forge).
check.js compares modelith with the result. A case with `rejected` must fail with that text in the message: in validation,
or when its values are read if it also has a shape.
"""

import ctypes
import itertools
import json
import shutil
import sys
import warnings
import zipfile
from pathlib import Path

import blosc
import h5py
import numcodecs as nc
import numpy as np
import zarr
from h5py import h5t
from zarr import codecs as zc
from zarr.codecs import numcodecs as znc

warnings.simplefilter("ignore")
FOLDER = Path(sys.argv[1])
IS_SAMPLE = "--sample" in sys.argv
FOLDER.mkdir(parents=True)
SHAPE, CHUNKS = (3, 4, 2), (2, 3, 2)
NUMBERS = "i1 u1 i2 u2 i4 u4 i8 u8 f2 f4 f8 c8 c16".split()
FIXED_WIDTH = [*NUMBERS, "b1", "U3", "S3", "M8[s]", "M8[ns]", "M8[D]"]
DTYPES = list(dict.fromkeys(np.dtype(order + code).str for code in FIXED_WIDTH for order in "<>"))
random = np.random.default_rng(7)
cases = []


def sample(dtype, shape=SHAPE):
    """Values that use the dtype's whole range, with its special values."""
    dtype, size = np.dtype(dtype), int(np.prod(shape))
    if dtype.kind in "iu":
        values = np.frombuffer(random.bytes(size * dtype.itemsize), dtype).copy()
    elif dtype.kind in "fc":
        values = random.normal(size=size) * 100
        values[1:5] = [np.nan, -0.0, np.inf, 3][: len(values[1:5])]
        values = values + 1j * np.arange(size) if dtype.kind == "c" else values
    elif dtype.kind in "UTO":
        values = np.resize(np.array(["ab", "", "\ufeffé", "𝄞x", "NaN"]), size)
    elif dtype.kind == "S":
        values = np.resize(np.array([b"ab", b"", b"\xff\0z"]), size)
    else:
        values = random.integers(0, 2 if dtype.kind == "b" else 20_000, size)
    return values.astype(dtype).reshape(shape)


def smooth(dtype, shape=SHAPE):
    """Small, close values, which lossy filters can store."""
    return (100 + random.random(shape) * 20).astype(dtype)


def record(name, reference, values=None, rejected=None):
    case = {"name": name, "reference": reference}
    if rejected:
        return cases.append({**case, "rejected": rejected} | ({} if values is None else {"shape": list(values.shape)}))
    values = np.asarray(values)
    flat, kind, dtype = values.ravel(), values.dtype.kind, values.dtype.name
    if kind in "UTOS":
        is_bytes = kind == "S" or any(isinstance(item, bytes) for item in flat)
        dtype, data = ("bytes", [item.hex() for item in flat]) if is_bytes else ("str", flat.tolist())
    elif kind in "fc":
        parts = flat.astype("c16").view("f8") if kind == "c" else flat.astype("f8")
        data = [repr(part).replace("inf", "Infinity").replace("nan", "NaN") for part in parts.tolist()]
    else:
        data = [str(item) for item in (flat.astype("i8") if kind in "bM" else flat).tolist()]
    cases.append({**case, "dtype": dtype, "shape": list(values.shape), "data": data})


def some(items, step):
    """Every item, or in the sample every `step`th."""
    return list(items)[:: step if IS_SAMPLE else 1]


# Zarr

STORE = "arrays.zarr.zip" if IS_SAMPLE else "arrays.zarr"


def next_array():
    path = f"a{len(cases)}"
    return [STORE, path], FOLDER / "arrays.zarr" / path


def write_zarr(version, name, values, *, rejected=None, part=..., as_written=False, **options):
    """With `codecs`, the options are those of zarr.create. `part` leaves the other chunks unwritten."""
    reference, folder = next_array()
    options = {"chunks": CHUNKS[: values.ndim], "dtype": values.dtype, **options}
    create = zarr.create if "codecs" in options else zarr.create_array
    if "codecs" not in options:
        options.setdefault("compressors", None)
    create(store=str(folder), shape=values.shape, zarr_format=version, **options)[part] = values[part]
    expected = values if as_written or rejected else zarr.open_array(str(folder))[...]
    has_known_dtype = not rejected or values.dtype.kind not in "mMV"
    record(f"zarr {version}, {name}", reference, expected if has_known_dtype else None, rejected)


def write_by_hand(name, metadata, key, chunk, values):
    """For codecs that zarr-python 3 cannot write by itself. The array has one chunk."""
    reference, folder = next_array()
    (folder / key).parent.mkdir(parents=True)
    (folder / (".zarray" if metadata["zarr_format"] == 2 else "zarr.json")).write_text(json.dumps(metadata))
    (folder / key).write_bytes(chunk)
    record(f"zarr {metadata['zarr_format']}, {name}", reference, values)


def zarr_dtypes():
    for dtype, order in some(itertools.product(DTYPES, "CF"), 5):
        write_zarr(2, f"{dtype}, order {order}", sample(dtype), order=order, compressors=nc.Blosc())
    for dtype, endian, shards in some(itertools.product(FIXED_WIDTH, ["little", "big"], [None, (4, 6, 2)]), 5):
        serializer = zc.BytesCodec(endian=endian)
        write_zarr(3, f"{dtype}, {endian}, shards {shards}", sample(dtype), serializer=serializer, shards=shards)
    fills = {"i2": -7, "i8": -(2**63) + 1, "u8": 2**64 - 2, "f2": 0.1, "f4": np.nan, "f8": -np.inf, "b1": True}
    fills |= {"c8": complex(1.5, np.nan), "U3": "é", "S3": b"\xfe", "M8[s]": np.datetime64("NaT"), "T": "none"}
    for (dtype, fill), version in some(itertools.product(fills.items(), [2, 3]), 1):
        name = f"{dtype} with missing chunks"
        write_zarr(version, name, sample(dtype, (3,)), fill_value=fill, part=slice(0, 2))
    for version in [2, 3]:
        binary = sample("S3").astype(object)
        write_zarr(version, "variable-length bytes", binary, dtype=zarr.dtype.VariableLengthBytes())
        write_zarr(version, "variable-length strings", sample("T"), compressors="auto")
        write_zarr(version, "no dimensions", sample("f8", ()))
        write_zarr(version, "no elements", sample("f8", (0, 3)))
        write_zarr(version, "NaN in attributes", sample("u1"), attributes={"a": [np.nan, -np.inf], 'b"NaN': 2**70})
        write_zarr(version, "timedelta", sample("m8[s]"), rejected="m8" if version == 2 else "timedelta64")
        write_zarr(version, "10-second units", sample("M8[10s]"), rejected="10")
        write_zarr(version, "structured", np.zeros(3, "i2,f4"), rejected="struct")
    write_zarr(2, "strings, order F", sample("T"), order="F")
    write_zarr(2, "no fill value", sample("i4"), fill_value=None, part=slice(0, 2))
    for version, name, separator in [(2, "v2", "/"), (3, "v2", "."), (3, "v2", "/"), (3, "default", ".")]:
        keys = {"name": name, "separator": separator}
        write_zarr(version, f"{name} keys with {separator}", sample("u1"), chunk_key_encoding=keys)


def write_numcodecs(name, values, filters=(), compressors=(), rejected=None, rejected_in_3=None, as_written=False):
    """Writes the same numcodecs codecs, each given as (class name, options), in both versions."""
    build = lambda module, codecs: [getattr(module, kind)(**options) for kind, options in codecs]
    chain = build(nc, [*filters, *compressors])
    last = chain.pop() if compressors else None
    write_zarr(2, name, values, filters=chain or None, compressors=last, rejected=rejected)
    options = {"filters": build(znc, filters), "compressors": build(znc, compressors)}
    write_zarr(3, f"numcodecs {name}", values, rejected=rejected or rejected_in_3, as_written=as_written, **options)


def zarr_compressors():
    # Blosc stores very short or random data uncompressed, so this is longer and repetitive.
    values = (np.arange(150 if IS_SAMPLE else 3000) // 9).astype("i4")
    for cname, shuffle in some(itertools.product(nc.blosc.list_compressors(), range(3)), 2):
        compressor = nc.Blosc(cname, shuffle=shuffle)
        write_zarr(2, f"blosc {cname} {shuffle}", values, chunks=values.shape, compressors=compressor)
        shuffle = ["noshuffle", "shuffle", "bitshuffle"][shuffle]
        if not IS_SAMPLE or cname == "zstd":
            compressor = zc.BloscCodec(cname=cname, shuffle=shuffle, typesize=2, blocksize=256)
            write_zarr(3, f"blosc {cname} {shuffle}", values, chunks=values.shape, compressors=compressor)
    for chain in [[zc.GzipCodec()], [zc.ZstdCodec(checksum=True)], [zc.Crc32cCodec(), zc.ZstdCodec(), zc.Crc32cCodec()]]:
        write_zarr(3, " ".join(type(codec).__name__ for codec in chain), sample("i2"), compressors=chain)
    codecs = [("Zlib", {"level": 9}), ("GZip", {}), ("LZ4", {"acceleration": 3}), ("Zstd", {"level": -2})]
    codecs += [("Shuffle", {"elementsize": size}) for size in some([2, 0, 1, 3, 4, 8], 3)]
    for kind in ["CRC32", "CRC32C", "Adler32"]:
        codecs += [(kind, options) for options in some([{}, {"location": "start"}, {"location": "end"}], 2)]
    for kind, options in codecs:
        write_numcodecs(f"{kind} {options}", sample("i4"), compressors=[(kind, options)])
    for kind, codec_id in [("BZ2", "bz2"), ("LZMA", "lzma"), ("Fletcher32",) * 2, ("JenkinsLookup3", "jenkins")]:
        write_numcodecs(kind, sample("u1", (2,)), compressors=[(kind, {})], rejected=codec_id.lower())
    write_zarr(2, "base64", sample("u1", (2,)), filters=[nc.Base64()], rejected="base64")
    write_zarr(2, "categorize", sample("U3", (2,)), filters=[nc.Categorize(["ab"], "<U3")], rejected="categorize")


def zarr_filters():
    def write(kind, values, rejected=None, **options):
        # zarr-python misreads a version 3 filter on big-endian elements. Only a lossless one has a known result.
        is_big_endian = values.dtype.byteorder == ">"
        rejected_in_3 = "big-endian" if is_big_endian and kind != "Delta" else None
        name, filters = f"{kind} {options}", [(kind, options)]
        write_numcodecs(name, values, filters, (), rejected, rejected_in_3, as_written=is_big_endian and kind == "Delta")

    for dtype in some([dtype for dtype in DTYPES if dtype[1] in "iuf"], 4):
        write("Delta", sample(dtype) if dtype[1] != "f" else smooth(dtype), dtype=dtype)
    pairs = "<i4 |i1, >i4 <i2, <i8 >i2, <u8 <u4, <i2 <i8, <u2 |i1, <f8 <f4, <f4 <f2, <f4 <i2, <u8 <i4"
    for dtype, astype in some(map(str.split, pairs.split(", ")), 3):
        write("Delta", smooth(dtype), dtype=dtype, astype=astype)
    write("Delta", smooth("<f4"), dtype="<f4", astype="<f8", rejected="astype float64")
    scaled = itertools.product(["<f8", ">f8", "<f4", "<f2", "<i4"], ["|u1", "<i2", ">i2", "<i8", "<f4", "<f2"])
    for dtype, astype in some(scaled, 7):
        write("FixedScaleOffset", smooth(dtype), offset=99.7, scale=7.3, dtype=dtype, astype=astype)
    for dtype, astype in some([("<f8", "<f4"), ("<f8", "<f8"), (">f4", "<f2"), ("<f4", "<f8")], 4):
        write_zarr(2, f"Quantize {dtype} {astype}", smooth(dtype), filters=[nc.Quantize(2, dtype, astype)])
    # In version 3, zarr-python cannot read back a Quantize filter that has `astype`.
    write("Quantize", smooth("<f8"), digits=2, dtype="<f8")
    for dtype, stored in some([("<f8", "<f4"), ("<i8", "|u1"), ("<f4", "<i8"), ("<i2", ">f8"), ("<f2", "<f8")], 2):
        write("AsType", smooth(dtype), encode_dtype=stored, decode_dtype=dtype)
    for dtype in some(["<f4", "<f2", "<f8"], 3):
        write("BitRound", smooth(dtype), keepbits=5)
    write_numcodecs("PackBits", sample("b1"), [("PackBits", {})], rejected_in_3="packbits")
    chain = [("FixedScaleOffset", {"offset": 100, "scale": 10, "dtype": "<f8", "astype": "<i4"})]
    chain += [("Delta", {"dtype": "<i4", "astype": "<i2"})]
    write_numcodecs("a chain", smooth("f8"), chain, [("Shuffle", {"elementsize": 2}), ("Zlib", {})])
    write_zarr(2, "delta, order F", sample("i4"), order="F", filters=[nc.Delta("<i4")])
    write_zarr(2, "delta of another dtype", sample("M8[s]"), filters=[nc.Delta("<i2")])
    write_zarr(2, "shuffle, then delta", sample(">i4"), filters=[nc.Shuffle(4), nc.Delta("|u1")])
    for dtype in some(["f4", "i2", "f8", "f2", "u8"], 1):
        scale, offset = (7.3, 99.7) if dtype[0] == "f" else (3, 90)
        filters = [zc.ScaleOffset(scale=scale, offset=offset)]
        write_zarr(3, f"scale_offset {dtype}", smooth(dtype), filters=filters, fill_value=100)


def zarr_layouts():
    transpose, shard = lambda *order: zc.TransposeCodec(order=order), zc.ShardingCodec
    raw, crc, delta = zc.BytesCodec(), zc.Crc32cCodec(), znc.Delta(dtype="<i4")
    orders = list(itertools.permutations(range(3)))

    def write(name, codecs, **options):
        write_zarr(3, name, sample("i4"), codecs=codecs, chunks=(2, 4, 2), **options)

    for first, second in some(itertools.product(orders, orders), 11):
        write(f"transposes {first} {second}", [transpose(*first), transpose(*second), raw])
    for order in some(orders, 3):
        write(f"transpose {order} before a shard", [transpose(*order), shard(chunk_shape=(1, 2, 2))])
        write(f"transpose {order} in a shard", [shard(chunk_shape=(2, 2, 1), codecs=[transpose(*order), raw])])
    indexes = [[raw], [raw, crc], [zc.BytesCodec(endian="big"), crc], [transpose(3, 1, 0, 2), raw, crc]]
    for location, (number, index) in some(itertools.product(["start", "end"], enumerate(indexes)), 3):
        codec = shard(chunk_shape=(1, 2, 2), codecs=[raw, zc.ZstdCodec()], index_codecs=index, index_location=location)
        write(f"shard index {number} at the {location}", [codec], part=(slice(0, 1), slice(0, 2)), fill_value=-1)
    write("nested shards", [shard(chunk_shape=(2, 2, 2), codecs=[shard(chunk_shape=(1, 2, 1))])])
    write("a compressed shard", [shard(chunk_shape=(1, 2, 2)), zc.GzipCodec()])
    write("delta in a shard", [shard(chunk_shape=(1, 2, 2), codecs=[delta, raw])])
    write("delta after a transpose", [transpose(2, 1, 0), delta, raw])
    write("delta before big-endian bytes", [delta, zc.BytesCodec(endian="big")], as_written=True)
    write_zarr(3, "strings in a shard", sample("T"), shards=(4, 6, 2))
    if not IS_SAMPLE:
        scaled = znc.FixedScaleOffset(offset=100, scale=10, dtype="<f8", astype="<i2")
        filters = [znc.Delta(dtype="<f8"), scaled, znc.Quantize(digits=2, dtype="<f8"), znc.AsType(encode_dtype="<f4")]
        for order, codec in itertools.product(orders, filters):
            name = f"{codec.codec_name} after the transpose {order}"
            write_zarr(3, name, smooth("f8"), codecs=[transpose(*order), codec, raw])


def zarr_by_hand():
    for values in [sample("O", (2, 3)), smooth("<f4", (4,))]:
        codec, shape = nc.JSON(), list(values.shape)
        metadata = {"zarr_format": 2, "shape": shape, "chunks": shape, "dtype": values.dtype.str, "order": "C"}
        metadata |= {"fill_value": None, "filters": [codec.get_config()], "compressor": None}
        chunk = codec.encode(values)
        write_by_hand(f"json2 {values.dtype}", metadata, ".".join("0" * values.ndim), chunk, codec.decode(chunk))
    # numcodecs builds Blosc without Snappy.
    for shuffle in some(range(3), 3):
        values = (np.arange(150) // 9).astype("<i4")
        metadata = {"zarr_format": 2, "shape": [150], "chunks": [150], "dtype": "<i4", "order": "C", "fill_value": 0}
        metadata["compressor"] = {"id": "blosc", "cname": "snappy", "clevel": 9, "shuffle": shuffle}
        chunk = blosc.compress(values.tobytes(), typesize=4, cname="snappy", shuffle=shuffle)
        assert len(chunk) < values.nbytes
        write_by_hand(f"blosc snappy {shuffle}", metadata, "0", chunk, values)
    # zarr-python needs a further package for cast_value, so these expect NumPy's cast of the stored values.
    for stored, dtype in [("uint8", "float32"), ("int64", "float32"), ("float16", "float64"), ("int16", "int64")]:
        encoded = sample(stored, (6,))
        values, options = encoded.astype(dtype), {"data_type": stored, "rounding": "nearest-even"}
        if stored == "uint8":
            options["scalar_map"] = {"decode": [[int(encoded[0]), "NaN"]]}
            values[encoded == encoded[0]] = np.nan
        metadata = {"zarr_format": 3, "node_type": "array", "shape": [6], "data_type": dtype, "fill_value": 0}
        metadata["chunk_grid"] = {"name": "regular", "configuration": {"chunk_shape": [6]}}
        metadata["chunk_key_encoding"] = {"name": "default"}
        metadata["codecs"] = [{"name": "cast_value", "configuration": options}, zc.BytesCodec().to_dict()]
        write_by_hand(f"cast_value {stored} to {dtype}", metadata, "c/0", encoded.tobytes(), values)


def zip_store():
    folder = FOLDER / "arrays.zarr"
    with zipfile.ZipFile(FOLDER / STORE, "w", zipfile.ZIP_DEFLATED) as archive:
        for path in sorted(folder.rglob("*")):
            if path.is_file() and path.name != ".zattrs":
                archive.writestr(zipfile.ZipInfo(path.relative_to(folder).as_posix()), path.read_bytes(), 8)
    shutil.rmtree(folder)


# HDF5


def changed(base, **settings):
    """A copy of an HDF5 type. Each keyword names a `set_` method and lists its arguments."""
    datatype = base.copy()
    for name, arguments in settings.items():
        getattr(datatype, f"set_{name}")(*arguments)
    return datatype


def compound_of(**members):
    datatype, offset = h5t.create(h5t.COMPOUND, sum(member.get_size() for member in members.values())), 0
    for name, member in members.items():
        datatype.insert(name.encode(), offset, member)
        offset += member.get_size()
    return datatype


REJECTED_WHEN_READ = ["lzf", "big-endian"]


def record_hdf5(file_name, pending):
    """Records what h5py reads for each (name, path, field, rejected) once the file is closed."""
    with h5py.File(FOLDER / file_name) as file:
        for name, path, field, rejected in pending:
            values = None
            if not rejected or rejected in REJECTED_WHEN_READ:
                dataset = file[path].asstr("utf-8") if h5py.check_string_dtype(file[path].dtype) else file[path]
                values = dataset[field] if field else dataset[...]
            record(f"{file_name}, {name}", [file_name, path, *([field] if field else [])], values, rejected)


def hdf5(file_name, libver):
    file, pending = h5py.File(FOLDER / file_name, "w", libver=libver, userblock_size=512), []

    def write(name, values, rejected=None, part=..., field=None, **options):
        path = f"/d{len(pending)}"
        file.create_dataset(path, values.shape, options.pop("dtype", values.dtype), **options)[part] = values[part]
        pending.append((name, path, field, rejected))

    def write_reduced(name, base, precision, offset, use_nbit):
        """An integer type that uses only some of its bits."""
        path, plist = f"/d{len(pending)}", h5py.h5p.create(h5py.h5p.DATASET_CREATE)
        datatype = changed(base, precision=[precision], offset=[offset])
        if use_nbit:
            plist.set_chunk((4,))
            plist.set_filter(h5py.h5z.FILTER_NBIT)
        h5py.h5d.create(file.id, path.encode(), datatype, h5py.h5s.create_simple((4,)), plist)
        file[path][...] = [-5 if base.get_sign() else 5, 0, 7, 1000]
        pending.append((name, path, None, None))

    filters = [{}, {"compression": "gzip", "shuffle": True, "chunks": CHUNKS}, {"fletcher32": True, "chunks": CHUNKS}]
    for dtype, options in some(itertools.product([d for d in DTYPES if d[1] not in "UMS"], filters), 8):
        write(f"{dtype} {options}", sample(dtype), **options)
    for dtype in some(["<i4", ">i2", "<i8", "|u1", ">u8", "<f4", ">f8", "<f8"], 3):
        for digits in [2] if dtype[1] == "f" else [0, 6]:
            write(f"{dtype} scaleoffset {digits}", smooth(dtype), scaleoffset=digits, chunks=CHUNKS, fillvalue=3)
    for dtype, coding in some(itertools.product(["<i2", ">i4", "<f8"], ["nn", "ec"]), 3):
        write(f"{dtype} szip {coding}", smooth(dtype, (64,)), compression="szip", compression_opts=(coding, 8))
    write("missing chunks", sample("f4"), chunks=CHUNKS, fillvalue=np.nan, part=slice(0, 2))
    write("variable-length strings", sample("O"), dtype=h5py.string_dtype(), compression="gzip")
    write("fixed-width strings", np.array([b"ab", b"", "é".encode()]))
    write("no dimensions", sample(">i4", ()))
    write("enum", smooth("i2"), dtype=h5py.enum_dtype({"a": 100}, "i2"))
    for dtype in ["<i2,>f8", ">i2,>f8", "S3,>i4", "b1,>u2"]:
        table = np.zeros(4, dtype)
        table["f1"] = smooth("f8", (4,))
        write(f"a field of {dtype}", table, field="f1", compression="gzip")
    write("lzf", np.zeros(50, "i4"), "lzf", compression="lzf")
    write("lzf that was skipped", sample("u1"), compression="lzf")
    write("long double", smooth("g"), "float128")
    write("opaque", np.zeros(2, "V3"), "opaque")
    write_reduced("nbit at full precision", h5t.STD_I16LE, 16, 0, True)
    write_reduced("nbit with 12 unsigned bits", h5t.STD_U16BE, 12, 0, True)
    write_reduced("nbit with 12 shifted bits", h5t.STD_U16LE, 12, 2, True)
    write_reduced("nbit with 12 bits", h5t.STD_I16LE, 12, 0, True)
    write_reduced("40 shifted bits", h5t.STD_I64BE, 40, 9, False)
    write_reduced("12 bits without a filter", h5t.STD_I16LE, 12, 0, False)
    bfloat16 = changed(h5t.IEEE_F32LE, fields=[15, 7, 8, 0, 7], precision=[16], size=[2])
    h5py.h5d.create(file.id, b"bfloat16", bfloat16, h5py.h5s.create_simple((4,)))
    pending.append(("bfloat16", "/bfloat16", None, "8 exponent bits"))
    file.close()
    record_hdf5(file_name, pending)


def hdf5_types(libver):
    """Unusual types, in each place where a dataset can keep its type. `libver` decides how headers are encoded."""
    file_name, pending = f"types-{libver}.h5", []
    file = h5py.File(FOLDER / file_name, "w", libver=libver)
    linked = h5py.File(FOLDER / f"linked-{libver}.h5", "w", libver=libver, userblock_size=512)

    def write(name, datatype, rejected=None, field=None, values=(5, 0, 1000), group=file):
        path = f"/d{len(pending)}"
        h5py.h5d.create(group.id, path.encode(), datatype, h5py.h5s.create_simple((3,)))
        if not rejected:
            group[path][field or ...] = np.array(values)
        if group is linked:
            file[path] = h5py.ExternalLink(Path(linked.filename).name, path)
        pending.append((name, path, field, rejected))

    type_of = lambda dtype: h5t.py_create(np.dtype(dtype), logical=True)
    enum = lambda base: h5py.enum_dtype({"a": 5, "a longer name": 0, "c": 1000}, base)
    others = {"reference": type_of(h5py.ref_dtype), "bitfield": h5t.STD_B8LE, "opaque": type_of("V3")}
    others |= {"array": type_of("(2,3)i2"), "variable-length": type_of(h5py.vlen_dtype("i4"))}
    for name, datatype in {**others, "time": h5t.UNIX_D32LE, "compound": type_of("i2,f4")}.items():
        write(name, datatype, name)
    # The type of a field is found by skipping the fields before it, so these tables start with one of each class.
    others |= {"text": type_of("S300"), "choice": type_of(enum("<i2")), "nested": type_of("i2,f4")}
    signed = changed(h5t.STD_I16LE, precision=[12])
    padded = changed(h5t.STD_U16LE, precision=[12], pad=[h5t.PAD_ONE, h5t.PAD_ONE])
    for name, datatype in [("12 signed bits", signed), ("12 bits padded with ones", padded)]:
        write(f"{name} in a field", compound_of(**others, value=datatype), field="value")
        write(f"{name} behind an external link", datatype, group=linked)
        committed = datatype.copy()
        committed.commit(file.id, name.encode())
        write(f"{name} in a committed type", committed)
        # A late attribute pushes the type out of the first block of its header.
        file[name].attrs["note"] = np.arange(40)
    write("a field beside an unreadable one", compound_of(odd=signed, value=h5t.STD_I32LE), field="value")
    write("40 bits padded with ones", changed(h5t.STD_U64BE, precision=[40], pad=[h5t.PAD_ONE, h5t.PAD_ONE]))
    narrow_enum = h5t.enum_create(signed)
    narrow_enum.enum_insert(b"a", 5)
    write("an enum of 12 signed bits", narrow_enum, values=(5, 5, 5))
    write("a big-endian enum", type_of(enum(">i2")), "big-endian")
    write("a big-endian enum beside a little-endian field", type_of([("a", enum(">i2")), ("b", "<i2")]), field="a")
    write("r and i in two byte orders", type_of([("r", "<f4"), ("i", ">f4")]), "compound")
    for setting in [{"ebias": [100]}, {"fields": [31, 0, 8, 8, 23]}, {"norm": [h5t.NORM_NONE]}]:
        write(f"a float with {setting}", changed(h5t.IEEE_F32LE, **setting), "IEEE 754")
    odd_part = changed(h5t.IEEE_F32LE, ebias=[100])
    write("a complex number of such floats", compound_of(r=odd_part, i=odd_part), "IEEE 754")
    for padding in [h5t.STR_NULLTERM, h5t.STR_NULLPAD, h5t.STR_SPACEPAD]:
        text = changed(h5t.C_S1, size=[4], strpad=[padding])
        write(f"string padding {padding}", text, values=[b"a\0b", b"a b", b""])
    file.close()
    linked.close()
    record_hdf5(file_name, pending)


def hdf5_shared_types(file_name, filler_count):
    """A file that keeps repeated types in a heap. `filler_count` large types come first, and make the heap deeper."""
    # h5py has no wrapper for these two functions.
    library, plist, pending = ctypes.CDLL(h5py.h5p.__file__), h5py.h5p.create(h5py.h5p.FILE_CREATE), []
    datatype_flag = 1 << 3
    library.H5Pset_shared_mesg_nindexes(ctypes.c_int64(plist.id), 2)
    library.H5Pset_shared_mesg_index(ctypes.c_int64(plist.id), 0, 1 << 1, 1)
    library.H5Pset_shared_mesg_index(ctypes.c_int64(plist.id), 1, datatype_flag, 1)
    file = h5py.File(h5py.h5f.create(bytes(FOLDER / file_name), fcpl=plist))

    def write(name, datatype, rejected=None, field=None):
        # The first dataset of a type keeps it in its own header.
        for path in [f"/first{len(pending)}", f"/d{len(pending)}"]:
            h5py.h5d.create(file.id, path.encode(), datatype, h5py.h5s.create_simple((3,)))
        file[path][field or ...] = np.array([5, 0, 1000])
        pending.append((name, path, field, rejected))

    for number in range(filler_count):
        name = f"filler{number}".ljust(3000 if number else 900, "x")
        write(f"filler {number}", compound_of(**{name: h5t.STD_I8LE}, value=h5t.STD_I32BE), field="value")
    write("a float", h5t.IEEE_F64LE)
    committed = h5t.IEEE_F64LE.copy()
    committed.commit(file.id, b"committed")
    write("a committed copy of a shared type", committed)
    write("12 signed bits", changed(h5t.STD_I16LE, precision=[12]))
    write("12 bits padded with ones", changed(h5t.STD_U16LE, precision=[12], pad=[h5t.PAD_ONE, h5t.PAD_ONE]))
    # Types this large are listed in a B-tree, which gets a second level if there are many.
    for number in range(min(filler_count // 2, 60)):
        narrow = changed(h5t.STD_I32LE, precision=[11 + number % 20], offset=[1])
        write(f"huge type {number}", compound_of(**{"x" * (5000 + number): h5t.STD_I8LE}, value=narrow), field="value")
    file.close()
    # Every tenth filler is enough to reach each part of the heap.
    record_hdf5(file_name, pending[:filler_count:10] + pending[filler_count:])


# NumPy


def numpy_files():
    arrays = {f"{dtype}, order {order}": np.asarray(sample(dtype), order=order) for dtype in DTYPES for order in "CF"}
    for number, (name, values) in enumerate(some(arrays.items(), 23)):
        with open(FOLDER / f"{number}.npy", "wb") as file:
            np.lib.format.write_array(file, values, version=(number % 3 + 1, 0))
        record(f"npy, {name}", f"{number}.npy", np.load(FOLDER / f"{number}.npy"))
    members = dict(some(arrays.items(), 13)) | {"no dimensions": sample("f8", ()), "é/empty": sample("i4", (0, 2))}
    rejected = {"pickled": sample("O"), "structured": np.zeros(2, "i2,f4"), "m8": sample("m8[s]"), "f16": smooth("g")}
    for file, save in [("stored.npz", np.savez), ("compressed.npz", np.savez_compressed)]:
        save(FOLDER / file, **members, **{f"bad{number}": values for number, values in enumerate(rejected.values())})
        for name in members:
            record(f"{file}, {name}", [file, name], np.load(FOLDER / file)[name])
        for number, reason in enumerate(rejected):
            record(f"{file}, {reason}", [file, f"bad{number}"], rejected=reason)
    np.savez_compressed(FOLDER / "single.npz", sample("f4"))
    record("npz, its only array", "single.npz", np.load(FOLDER / "single.npz")["arr_0"])
    with zipfile.ZipFile(FOLDER / "bzip2.npz", "w", zipfile.ZIP_BZIP2) as archive:
        archive.write(FOLDER / "0.npy", "a.npy")
    record("npz, bzip2", "bzip2.npz", rejected="bzip2")
    # A lower limit makes zipfile write the records of an archive larger than 4 GiB.
    limit, zipfile.ZIP64_LIMIT = zipfile.ZIP64_LIMIT, 10
    np.savez(FOLDER / "zip64.npz", a=sample("u1"), b=sample("i2"))
    zipfile.ZIP64_LIMIT = limit
    record("npz, Zip64", ["zip64.npz", "b"], np.load(FOLDER / "zip64.npz")["b"])


for write_cases in [zarr_dtypes, zarr_compressors, zarr_filters, zarr_layouts, zarr_by_hand, numpy_files]:
    write_cases()
for libver in some(["v110", "earliest"], 2):
    hdf5(f"{libver}.h5", libver)
for libver in ["earliest", "latest"]:
    hdf5_types(libver)
for count in [0, 2] if IS_SAMPLE else [0, 2, 400]:
    hdf5_shared_types(f"shared-{count}.h5", count)
if IS_SAMPLE:
    zip_store()
(FOLDER / "cases.jsonl").write_text("".join(json.dumps(case, separators=(",", ":")) + "\n" for case in cases))
