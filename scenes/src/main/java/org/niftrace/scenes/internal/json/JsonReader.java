package org.niftrace.scenes.internal.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.io.JsonEOFException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.niftrace.core.BadInputException;
import org.niftrace.core.internal.io.InputFiles;
import org.niftrace.scenes.internal.text.ByteSource;
import org.niftrace.scenes.internal.text.Names;
import org.niftrace.scenes.internal.text.Quotes;

/** Builds the tree with Jackson's streaming parser, which starts far sooner than its object mapper. */
public final class JsonReader {
    private static final int MAX_DEPTH = 64;
    private static final int LONGEST_REASON = 120;

    /** Where Jackson's messages turn from the file to Jackson's own settings. */
    private static final Pattern ASIDE = Pattern.compile(" \\((for |not recognized|start marker)|: enable `|, from `");

    private final JsonParser parser;
    private final String text;

    private JsonReader(JsonParser parser, String text) {
        this.parser = parser;
        this.text = text;
    }

    public static JsonValue read(Path file) {
        return parse(file, ByteSource.readText(file));
    }

    /** Parses text that is a part of {@code file}. */
    public static JsonValue parse(Path file, String text) {
        // A glTF file may hold all its geometry in one string.
        StreamReadConstraints limits = StreamReadConstraints.builder()
                .maxStringLength(Integer.MAX_VALUE)
                .build();
        try (JsonParser parser =
                new JsonFactory().setStreamReadConstraints(limits).createParser(text)) {
            return new JsonReader(parser, text).document(file);
        } catch (IOException failure) {
            throw InputFiles.unreadable(file, failure);
        }
    }

    private JsonValue document(Path file) throws IOException {
        try {
            if (parser.nextToken() == null) {
                throw new BadInputException(file, "the file is empty");
            }
            JsonValue root = value(new JsonPlace(file, line(), null, ""), 0);
            if (parser.nextToken() != null) {
                throw new BadInputException(file, line(), "more text follows the end of the JSON value");
            }
            return root;
        } catch (JsonProcessingException failure) {
            throw new BadInputException(file, parser.currentLocation().getLineNr(), reason(failure));
        }
    }

    private String reason(JsonProcessingException failure) {
        String message = failure.getOriginalMessage();
        boolean openAtEnd = !parser.getParsingContext().inRoot()
                && parser.currentLocation().getCharOffset() >= text.length()
                && !text.stripTrailing().endsWith("}");
        if (failure instanceof JsonEOFException || openAtEnd) {
            return "the file is cut off, or a closing bracket or quote is missing";
        }
        return "not valid JSON: " + Quotes.shorten(ASIDE.split(message, 2)[0], LONGEST_REASON);
    }

    private JsonValue value(JsonPlace place, int depth) throws IOException {
        if (depth > MAX_DEPTH) {
            throw place.error("values are nested more than " + MAX_DEPTH + " deep");
        }
        Object content = switch (parser.currentToken()) {
            case START_OBJECT -> object(place, depth);
            case START_ARRAY -> array(place, depth);
            case VALUE_STRING -> Names.composed(parser.getText());
            case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> parser.getDoubleValue();
            case VALUE_TRUE, VALUE_FALSE -> parser.getBooleanValue();
            default -> null;
        };
        return new JsonValue(place, content);
    }

    private JsonObject object(JsonPlace place, int depth) throws IOException {
        Map<String, JsonValue> members = new LinkedHashMap<>();
        while (parser.nextToken() != JsonToken.END_OBJECT) {
            JsonPlace member = place.child(line(), Names.composed(parser.currentName()));
            parser.nextToken();
            if (members.put(member.step(), value(member, depth + 1)) != null) {
                throw member.error("the key appears twice");
            }
        }
        return new JsonObject(place, members);
    }

    private JsonValue[] array(JsonPlace place, int depth) throws IOException {
        List<JsonValue> items = new ArrayList<>();
        while (parser.nextToken() != JsonToken.END_ARRAY) {
            items.add(value(place.child(line(), "[" + items.size() + "]"), depth + 1));
        }
        return items.toArray(new JsonValue[0]);
    }

    private int line() {
        return parser.currentTokenLocation().getLineNr();
    }
}
