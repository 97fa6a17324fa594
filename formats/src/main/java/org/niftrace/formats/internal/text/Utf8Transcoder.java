package org.niftrace.formats.internal.text;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStreamWriter;
import java.io.Reader;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

/** Gives a stream of text in another encoding as UTF-8, a piece at a time. */
final class Utf8Transcoder extends InputStream {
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
