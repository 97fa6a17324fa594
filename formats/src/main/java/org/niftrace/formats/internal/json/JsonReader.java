package org.niftrace.formats.internal.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.io.JsonEOFException;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.BadInputException;
import org.niftrace.core.internal.ComputedList;
import org.niftrace.core.internal.io.InputFiles;
import org.niftrace.formats.internal.text.ByteSource;
import org.niftrace.formats.internal.text.Names;
import org.niftrace.formats.internal.text.Quotes;

/** Builds the tree with Jackson's streaming parser, which starts far sooner than its object mapper. */
public final class JsonReader {
    private static final int MAX_DEPTH = 64;
    private static final int MAX_REASON_LENGTH = 120;

    /** Where Jackson's messages turn from the file to Jackson's own settings. */
    private static final Pattern JACKSON_ADVICE =
            Pattern.compile(" \\((for |not recognized|start marker)|: enable `|, from `");

    /** Past this many items, an array's objects are parsed again each time they are used, instead of being kept. */
    private static final int MAX_KEPT_ITEMS = 4096;

    /** A glTF file may hold all its geometry in one string. */
    private static final JsonFactory FACTORY = new JsonFactory()
            .setStreamReadConstraints(StreamReadConstraints.builder()
                    .maxStringLength(Integer.MAX_VALUE)
                    .build());

    private final JsonParser parser;
    private final String text;

    /** The file's lines before the text. */
    private final int linesBefore;

    private JsonReader(JsonParser parser, String text, int linesBefore) {
        this.parser = parser;
        this.text = text;
        this.linesBefore = linesBefore;
    }

    public static JsonValue read(Path file) {
        return parse(file, ByteSource.readText(file));
    }

    /** Parses text that is a part of {@code file}. */
    public static JsonValue parse(Path file, String text) {
        try (JsonParser parser = FACTORY.createParser(text)) {
            return new JsonReader(parser, text, 0).document(file);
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
        return "not valid JSON: " + Quotes.shorten(JACKSON_ADVICE.split(message, 2)[0], MAX_REASON_LENGTH);
    }

    private JsonValue value(JsonPlace place, int depth) throws IOException {
        if (depth > MAX_DEPTH) {
            throw place.error("values are nested more than " + MAX_DEPTH + " deep");
        }
        Object content = switch (parser.currentToken()) {
            case START_OBJECT -> object(place, depth);
            case START_ARRAY -> new JsonValue.Items(array(place, depth));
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

    private List<JsonValue> array(JsonPlace place, int depth) throws IOException {
        List<@Nullable JsonValue> kept = new ArrayList<>();
        // For each item past the kept ones: its line, and where its text starts and ends.
        IntArrayList spans = new IntArrayList();
        while (parser.nextToken() != JsonToken.END_ARRAY) {
            int line = line();
            int start = (int) parser.currentTokenLocation().getCharOffset();
            boolean late = kept.size() >= MAX_KEPT_ITEMS;
            if (late && parser.isExpectedStartObjectToken()) {
                parser.skipChildren();
                kept.add(null);
            } else {
                kept.add(value(place.item(line, kept.size()), depth + 1));
            }
            if (late) {
                spans.addAll(
                        IntList.of(line, start, (int) parser.currentLocation().getCharOffset()));
            }
        }
        return new ComputedList<>(kept.size(), index -> {
            JsonValue item = kept.get(index);
            int span = 3 * (index - MAX_KEPT_ITEMS);
            return item != null
                    ? item
                    : parseItem(
                            place.item(spans.getInt(span), index),
                            text.substring(spans.getInt(span + 1), spans.getInt(span + 2)),
                            depth + 1);
        });
    }

    private static JsonValue parseItem(JsonPlace place, String text, int depth) {
        try (JsonParser parser = FACTORY.createParser(text)) {
            parser.nextToken();
            return new JsonReader(parser, text, place.line() - 1).value(place, depth);
        } catch (IOException failure) {
            throw InputFiles.unreadable(place.file(), failure);
        }
    }

    private int line() {
        return linesBefore + parser.currentTokenLocation().getLineNr();
    }
}
