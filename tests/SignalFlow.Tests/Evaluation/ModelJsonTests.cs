using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace SignalFlow.Tests;

/// <summary>
/// The generated readers and writers of models give what the serializer gives, or leave the work to it.
/// </summary>
public sealed class ModelJsonTests
{
    private static readonly string[] Replacements = ["null", "1e999", "1.5", "-1", "\"Eeg\"", "true", "[]", "{}"];

    [Fact]
    public void Every_built_in_model_is_read_and_written_without_the_serializer()
    {
        var cases = ContractCase
            .LinesOf(ContractCase.BuiltInFiles)
            .Select(ContractCase.For)
            .Where(each => each.Graph.Get("it").Node is LearningNode)
            .DistinctBy(TypeOf)
            .ToList();
        Assert.True(cases.Count > 15);
        Assert.All(cases, each =>
        {
            var json = each.Model!.Document.Learned["it"];
            var learned = json.Deserialize(TypeOf(each), ModelJson.Options)!;
            Assert.Equal(Text(learned), Text(ModelJson.TryReadLearned(json, TypeOf(each))));
            Assert.Equal(Text(learned), Generated(learned));
            Assert.Equal(Text(learned), json.GetRawText());
            Assert.Equal(Text(each.Model.Document), Generated(each.Model.Document));
        });

        static Type TypeOf(ContractCase each) => ((LearningNode)each.Graph.Get("it").Node!).ModelType;
    }

    [Fact]
    public void Released_models_are_written_as_by_the_serializer()
    {
        var documents = Directory
            .GetFiles(Repo.File("tests/SignalFlow.Tests/Released"), "*.json", SearchOption.AllDirectories)
            .Where(path =>
                File.ReadAllText(path).StartsWith($"{{\"format\":\"{Model.Format}\"", StringComparison.Ordinal)
            )
            .Select(ModelFile.Read)
            .ToList();
        Assert.True(documents.Count > 15);
        Assert.All(documents, document => Assert.Equal(Text(document), Generated(document)));
    }

    [Fact]
    public void Any_text_is_written_as_by_the_serializer()
    {
        const string Odd = "µ \"<&>\\\n\u0001\u2028 \U0001F9E0 \uD800";
        var document = Trained().Document with { Files = new Dictionary<string, string> { [Odd] = Odd } };
        Assert.Equal(Text(document), Generated(document));
    }

    [Fact]
    public void A_number_that_JSON_cannot_hold_is_left_to_the_serializer_which_refuses_it()
    {
        var document = Trained().Document with { Rate = double.NaN };
        Assert.Null(Generated(document));
        Assert.Throws<ArgumentException>(() => ModelJson.Write(document, typeof(ModelDocument)));
    }

    [Fact]
    public void A_changed_document_is_never_read_otherwise_than_by_the_serializer()
    {
        var stored = JsonNode.Parse(Text(Trained().Document))!;
        stored["channels"] = JsonNode.Parse(
            """[{ "name": "Oz", "unit": "uV", "kind": "eeg", "position": { "x": 1, "y": 2, "z": 3 } }]"""
        );
        CompareChanges(stored, typeof(ModelDocument), json => ModelJson.TryReadDocument(json));
    }

    [Fact]
    public void A_changed_classifier_is_never_read_otherwise_than_by_the_serializer()
    {
        var type = ((LearningNode)new Svm()).ModelType;
        var stored = JsonNode.Parse(Trained().Document.Learned["it"].GetRawText())!;
        CompareChanges(stored, type, json => ModelJson.TryReadLearned(json, type));
    }

    [Fact]
    public void A_member_that_is_given_twice_is_refused()
    {
        using var folder = new TempFolder();
        var text = Text(Trained().Document).Replace("\"biases\":", "\"biases\":[],\"biases\":");
        var error = Assert.Throws<SignalFlowException>(() => Model.Load(folder.Write("model.json", text)));
        Assert.Contains("damaged", error.Message);
    }

    private static Model Trained() => ContractCase.For("""  "it": { "type": "svm", "in": "features" }""").Model!;

    private static string Text(object? value) => JsonSerializer.Serialize(value, ModelJson.Options);

    private static string? Generated(object value) =>
        ModelJson.TryWrite(value, value.GetType()) is { } bytes ? Encoding.UTF8.GetString(bytes.Span) : null;

    private static void CompareChanges(JsonNode stored, Type type, Func<JsonElement, object?> read)
    {
        Assert.Equal(stored.ToJsonString(JsonStyle.Compact), Text(read(JsonElement.Parse(stored.ToJsonString()))));
        var accepted = 0;
        foreach (var text in Changes(stored))
        {
            if (read(JsonElement.Parse(text)) is not { } ours)
                continue;
            Assert.Equal(Text(JsonSerializer.Deserialize(text, type, ModelJson.Options)), Text(ours));
            Assert.Equal(Text(ours), Generated(ours));
            accepted++;
        }
        Assert.True(accepted > 3);
    }

    /// <summary>
    /// The whole text with each member, and the first item of each list, removed or replaced in turn.
    /// </summary>
    private static IEnumerable<string> Changes(JsonNode? node)
    {
        if (node is JsonArray { Count: > 0 } list)
        {
            var rest = string.Concat(list.Skip(1).Select(item => "," + item!.ToJsonString()));
            return Replacements.Concat(Changes(list[0])).Select(first => $"[{first}{rest}]");
        }
        return node is JsonObject members ? members.SelectMany(member => Changes(members, member.Key)) : [];
    }

    private static IEnumerable<string> Changes(JsonObject members, string name)
    {
        var others = members
            .Where(member => member.Key != name)
            .Select(member => $"\"{member.Key}\":{member.Value!.ToJsonString()}")
            .ToList();
        yield return $"{{{string.Join(",", others)}}}";
        foreach (var value in Replacements.Concat(Changes(members[name])))
            yield return $"{{{string.Join(",", others.Append($"\"{name}\":{value}"))}}}";
    }
}
