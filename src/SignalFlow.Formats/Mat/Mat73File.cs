using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PureHDF;
using PureHDF.VOL.Native;

namespace SignalFlow.Formats;

/// <summary>
/// Reads MAT 7.3, which is HDF5 with the dimensions reversed. This is the only code that loads the HDF5 library.
/// </summary>
internal sealed class Mat73File
{
    private const int MaxRatio = 1100;

    private readonly InputFile file;
    private readonly NativeFile root;
    private Dictionary<ulong, IH5Object>? referenced;

    private Mat73File(Recording recording)
    {
        file = recording.File;
        var stream = recording.Own(file.OpenStream(bufferSize: 4096));
        root = recording.Own(Guard(() => H5File.Open(stream, leaveOpen: true)));
    }

    /// <summary>The variables, as the fields of one struct.</summary>
    public static MatStruct Read(Recording recording)
    {
        var mat = new Mat73File(recording);
        return mat.Guard(() => mat.Struct(mat.root));
    }

    private static string ClassOf(IH5Object item) =>
        item.AttributeExists("MATLAB_class") ? item.Attribute("MATLAB_class").Read<string>().TrimEnd('\0') : "";

    private static int[] ShapeOf(IH5Dataset dataset)
    {
        int[] shape = [.. dataset.Space.Dimensions.Reverse().Select(size => checked((int)size))];
        return [.. shape, .. Enumerable.Repeat(1, Math.Max(0, 2 - shape.Length))];
    }

    // The library reports damage with exceptions of any type.
    private T Guard<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception e) when (e is not SignalFlowException)
        {
            throw file.Damaged("its HDF5 structure cannot be read", e);
        }
    }

    private MatValue Value(IH5Object item) =>
        Guard(() =>
        {
            var name = ClassOf(item);
            if (item is not IH5Dataset dataset)
                return item is IH5Group group && name is "struct" or ""
                    ? Struct(group)
                    : new MatValue([1, 1], "object");
            if (dataset.AttributeExists("MATLAB_empty"))
                return MatValue.Empty;
            var shape = ShapeOf(dataset);
            return dataset.Type.Class switch
            {
                H5DataTypeClass.Reference => Cells(dataset),
                _ when dataset.AttributeExists("MATLAB_object_decode") => new MatValue([1, 1], "object"),
                H5DataTypeClass.FixedPoint when name == "char" => new MatText(shape, () => Characters(Values(dataset))),
                H5DataTypeClass.FixedPoint or H5DataTypeClass.FloatingPoint => new MatNumbers(shape, name, () =>
                    Values(dataset)
                ),
                _ => new MatValue(shape, "complex " + name),
            };
        });

    private static string Characters(NumberArray codes) =>
        string.Concat(Enumerable.Range(0, codes.Count).Select(i => (char)codes[i]));

    // A struct array stores each field as references without a class, one for each element.
    private MatStruct Struct(IH5Group group)
    {
        var children = group.Children().Where(child => !child.Name.StartsWith('#')).ToArray();
        var isArray =
            children is [IH5Dataset { Type.Class: H5DataTypeClass.Reference } first, ..] && ClassOf(first) == "";
        var values = Array.ConvertAll(children, child => new Lazy<MatValue>(() => Value(child)));
        return new MatStruct(
            isArray ? values[0].Value.Shape : [1, 1],
            Array.ConvertAll(children, child => child.Name),
            (element, field) =>
                isArray && values[field].Value is MatCells cells ? cells.Get(element) : values[field].Value
        );
    }

    private MatCells Cells(IH5Dataset dataset)
    {
        CheckSize(dataset);
        var references = new Lazy<NativeObjectReference1[]>(() =>
            Guard(() => dataset.Read<NativeObjectReference1[]>())
        );
        var values = new Dictionary<int, MatValue>();
        return new MatCells(ShapeOf(dataset), index =>
            values.TryGetValue(index, out var known)
                ? known
                : values[index] = Value(Guard(() => Follow(references.Value[index])))
        );
    }

    // The library searches the whole file for each reference, which takes minutes with thousands of events. It knows
    // the address of each object but does not publish it; should a later version hide it elsewhere, the search still
    // gives the right answer.
    private IH5Object Follow(NativeObjectReference1 reference)
    {
        if (referenced is null)
        {
            referenced = [];
            var link = typeof(NativeObject).GetProperty("Reference", BindingFlags.Instance | BindingFlags.NonPublic);
            foreach (var child in root.LinkExists("#refs#") ? root.Group("#refs#").Children() : [])
            {
                if (link?.PropertyType.GetProperty("Value")?.GetValue(link.GetValue(child)) is ulong address)
                    referenced[address] = child;
            }
        }
        return referenced.GetValueOrDefault(Unsafe.BitCast<NativeObjectReference1, ulong>(reference))
            ?? root.Get(reference);
    }

    private int CheckSize(IH5Dataset dataset)
    {
        var size = dataset.Space.Dimensions.Aggregate((double)dataset.Type.Size, (bytes, extent) => bytes * extent);
        if (size > NumberArray.MaxBytes)
            throw NumberArray.TooLarge(file);
        return size <= (double)file.Length * (dataset.Layout.Class == H5DataLayoutClass.Chunked ? MaxRatio : 1)
            ? (int)size
            : throw file.Damaged("a variable claims more than the file holds");
    }

    private NumberArray Values(IH5Dataset dataset) =>
        Guard(() =>
        {
            var bytes = new byte[CheckSize(dataset)];
            NumberArray As<T>(NumberType type)
                where T : unmanaged
            {
                if (bytes.Length > 0)
                    ((NativeDataset)dataset).Read(MemoryMarshal.Cast<byte, T>(bytes.AsSpan()));
                return new NumberArray(type, bytes, ShapeOf(dataset));
            }

            var type = dataset.Type;
            return (
                type.Size,
                Signed: type.Class == H5DataTypeClass.FixedPoint ? type.FixedPoint.IsSigned : (bool?)null
            ) switch
            {
                (8, null) => As<double>(NumberType.Float64),
                (4, null) => As<float>(NumberType.Float32),
                (1, { } signed) => As<byte>(signed ? NumberType.Int8 : NumberType.UInt8),
                (2, { } signed) => As<short>(signed ? NumberType.Int16 : NumberType.UInt16),
                (4, { } signed) => As<int>(signed ? NumberType.Int32 : NumberType.UInt32),
                (8, { } signed) => As<long>(signed ? NumberType.Int64 : NumberType.UInt64),
                _ => throw file.Damaged("a variable has numbers of no known type"),
            };
        });
}
