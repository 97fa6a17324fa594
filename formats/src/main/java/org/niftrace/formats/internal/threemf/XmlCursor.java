package org.niftrace.formats.internal.threemf;

import java.io.FilterReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.niftrace.core.BadInputException;
import org.niftrace.formats.internal.text.DecimalParser;
import org.niftrace.formats.internal.text.Encodings;
import org.niftrace.formats.internal.text.Quotes;

/** Walks the elements of an XML part, which it knows by their names without a prefix. It refuses DTDs. */
final class XmlCursor {
    private static final int MAX_DEPTH = 64;

    /** The parser holds a whole tag or comment in memory. */
    private static final int MAX_TOKEN_LENGTH = 4 << 20;

    private final Path file;
    private final String part;
    private final DecimalParser decimals = new DecimalParser();
    private final XMLStreamReader xml;
    private int depth;
    private int tokenLength;

    /** Starts at the root element. */
    XmlCursor(Path file, String part, InputStream stream) throws IOException {
        this.file = file;
        this.part = part;
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        // Slicers use prefixes that they do not declare.
        factory.setProperty(XMLInputFactory.IS_NAMESPACE_AWARE, false);
        try {
            // Left to decode the bytes itself, the parser prints its complaints.
            xml = factory.createXMLStreamReader(new LimitedTokens(
                    new InputStreamReader(Encodings.asciiCompatible(stream), StandardCharsets.UTF_8)));
        } catch (XMLStreamException malformed) {
            throw new IOException(malformed);
        }
        while (depth == 0) {
            advance();
        }
    }

    /** Moves to each child of this element in turn, and gives its name. What the visitor leaves unread is skipped. */
    void forEachChild(Consumer<String> visitor) {
        int own = depth;
        while (depth >= own) {
            if (advance() == XMLStreamConstants.START_ELEMENT && depth == own + 1) {
                visitor.accept(withoutPrefix(xml.getLocalName()));
            }
        }
    }

    void forEachChild(String name, Runnable visitor) {
        forEachChild(found -> {
            if (found.equals(name)) {
                visitor.run();
            }
        });
    }

    /** An attribute's value, or {@code fallback}. */
    String text(String name, String fallback) {
        for (int index = 0; index < xml.getAttributeCount(); index++) {
            if (xml.getAttributeLocalName(index).equals(name)) {
                return xml.getAttributeValue(index).strip();
            }
        }
        return fallback;
    }

    String text(String name) {
        String value = text(name, "");
        if (value.isEmpty()) {
            throw error("the attribute " + name + " is missing");
        }
        return value;
    }

    double number(String name) {
        return parseNumber(text(name));
    }

    double number(String name, double fallback) {
        String value = text(name, "");
        return value.isEmpty() ? fallback : parseNumber(value);
    }

    /** An id or an index. */
    int index(String name) {
        return parseIndex(text(name));
    }

    int index(String name, int fallback) {
        String value = text(name, "");
        return value.isEmpty() ? fallback : parseIndex(value);
    }

    double[] numbers(String name) {
        return words(name).mapToDouble(this::parseNumber).toArray();
    }

    int[] indices(String name) {
        return words(name).mapToInt(this::parseIndex).toArray();
    }

    Stream<String> words(String name) {
        return Stream.of(text(name, "").split("\\s+", -1)).filter(word -> !word.isEmpty());
    }

    BadInputException error(String problem) {
        return new BadInputException(
                file, Quotes.quote(part) + ", line " + xml.getLocation().getLineNumber() + ": " + problem);
    }

    private int advance() {
        int event;
        try {
            event = xml.next();
        } catch (XMLStreamException malformed) {
            throw error("the XML is cut off or malformed");
        }
        tokenLength = 0;
        depth += event == XMLStreamConstants.START_ELEMENT ? 1 : event == XMLStreamConstants.END_ELEMENT ? -1 : 0;
        if (event == XMLStreamConstants.DTD) {
            throw error("3MF allows no DTD");
        }
        if (depth > MAX_DEPTH) {
            throw error("elements are nested over the limit of " + MAX_DEPTH + " levels");
        }
        return event;
    }

    private double parseNumber(String word) {
        byte[] bytes = word.getBytes(StandardCharsets.ISO_8859_1);
        if (!decimals.parse(bytes, 0, bytes.length)) {
            throw error("expected a number, but found " + Quotes.quote(word));
        }
        return decimals.value();
    }

    private int parseIndex(String word) {
        double value = parseNumber(word);
        if (value < 0 || value != (int) value) {
            throw error("expected an index, but found " + Quotes.quote(word));
        }
        return (int) value;
    }

    private static String withoutPrefix(String name) {
        return name.substring(name.indexOf(':') + 1);
    }

    private final class LimitedTokens extends FilterReader {
        LimitedTokens(Reader characters) {
            super(characters);
        }

        @Override
        public int read(char[] destination, int offset, int length) throws IOException {
            int count = super.read(destination, offset, length);
            tokenLength += count;
            if (tokenLength > MAX_TOKEN_LENGTH) {
                throw new BadInputException(
                        file, "a tag or a comment is over the limit of " + (MAX_TOKEN_LENGTH >> 20) + " MB");
            }
            return count;
        }

        @Override
        public void close() {
            // The parser would close the stream at its end, before its checksum is compared.
        }
    }
}
