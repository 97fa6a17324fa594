package org.niftrace.formats.internal.text;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStreamWriter;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** Finds out how text is encoded, whatever the platform's default is. */
public final class Encodings {
    private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");
    private static final byte[] UTF_8_MARK = {(byte) 0xEF, (byte) 0xBB, (byte) 0xBF};
    private static final byte[] LITTLE_ENDIAN_MARK = {(byte) 0xFF, (byte) 0xFE};
    private static final byte[] BIG_ENDIAN_MARK = {(byte) 0xFE, (byte) 0xFF};
    private static final int HEAD_BYTES = 4;

    private Encodings() {}

    /** Drops a byte-order mark and turns UTF-16 into UTF-8, so that a parser can look for ASCII byte by byte. */
    public static InputStream asciiCompatible(InputStream raw) throws IOException {
        PushbackInputStream stream = new PushbackInputStream(raw, HEAD_BYTES);
        byte[] head = stream.readNBytes(HEAD_BYTES);
        int skipped = startsWith(head, UTF_8_MARK) ? UTF_8_MARK.length : 0;
        stream.unread(head, skipped, head.length - skipped);
        if (startsWith(head, LITTLE_ENDIAN_MARK) || startsWith(head, BIG_ENDIAN_MARK)) {
            return new Utf8Transcoder(stream, StandardCharsets.UTF_16);
        }
        // Every format starts with an ASCII character, half of which is a zero byte in UTF-16.
        if (head.length == HEAD_BYTES && (head[0] == 0) != (head[1] == 0)) {
            return new Utf8Transcoder(stream, head[0] == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE);
        }
        return stream;
    }

    /** Reads UTF-8, or else Windows-1252, whose accented letters are almost never valid UTF-8. */
    public static String decode(byte[] bytes, int from, int to) {
        try {
            return StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes, from, to - from))
                    .toString();
        } catch (CharacterCodingException notUtf8) {
            return new String(bytes, from, to - from, WINDOWS_1252);
        }
    }

    private static boolean startsWith(byte[] head, byte[] mark) {
        return head.length >= mark.length && Arrays.equals(head, 0, mark.length, mark, 0, mark.length);
    }

    /** Gives a stream of text in another encoding as UTF-8, a piece at a time. */
    private static final class Utf8Transcoder extends InputStream {
        private final Reader reader;
        private final char[] characters = new char[1 << 13];
        private final ByteArrayOutputStream encoded = new ByteArrayOutputStream();

        /** A writer holds back half a surrogate pair until the next piece brings the other half. */
        private final Writer writer = new OutputStreamWriter(encoded, StandardCharsets.UTF_8);

        private ByteBuffer piece = ByteBuffer.allocate(0);

        Utf8Transcoder(InputStream source, Charset charset) {
            reader = new InputStreamReader(source, charset);
        }

        @Override
        public int read() throws IOException {
            return fill() ? Byte.toUnsignedInt(piece.get()) : -1;
        }

        @Override
        public int read(byte[] destination, int offset, int length) throws IOException {
            if (!fill()) {
                return -1;
            }
            int count = Math.min(length, piece.remaining());
            piece.get(destination, offset, count);
            return count;
        }

        @Override
        public void close() throws IOException {
            reader.close();
        }

        private boolean fill() throws IOException {
            while (!piece.hasRemaining()) {
                int count = reader.read(characters);
                if (count < 0) {
                    return false;
                }
                writer.write(characters, 0, count);
                writer.flush();
                piece = ByteBuffer.wrap(encoded.toByteArray());
                encoded.reset();
            }
            return true;
        }
    }
}
