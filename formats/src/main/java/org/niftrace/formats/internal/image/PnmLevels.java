package org.niftrace.formats.internal.image;

import java.nio.ShortBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Corrects what stb makes of a binary PNM file: it neither swaps big-endian samples nor scales by the file's maximum. */
record PnmLevels(int maximum) {
    private static final int MAX_HEADER_BYTES = 4096;
    private static final int MAX_BYTE = 0xFF;
    private static final int MAX_SHORT = 0xFFFF;
    private static final Pattern COMMENT = Pattern.compile("#[^\r\n]*");
    private static final Pattern HEADER = Pattern.compile("P[56]\\s+\\d+\\s+\\d+\\s+([1-9]\\d{0,4})\\s");

    /** Empty for another format, and for the usual 8 bits, which stb reads right. */
    static Optional<PnmLevels> of(byte[] bytes) {
        String text = new String(bytes, 0, Math.min(bytes.length, MAX_HEADER_BYTES), StandardCharsets.ISO_8859_1);
        Matcher header = HEADER.matcher(COMMENT.matcher(text).replaceAll(""));
        return header.lookingAt()
                ? Optional.of(new PnmLevels(Integer.parseInt(header.group(1))))
                        .filter(levels -> levels.maximum != MAX_BYTE)
                : Optional.empty();
    }

    /** Overwrites the 16-bit values that stb gave. */
    void correct(ShortBuffer values) {
        for (int index = 0; index < values.limit(); index++) {
            int level = Short.reverseBytes(values.get(index)) & (maximum > MAX_BYTE ? MAX_SHORT : MAX_BYTE);
            values.put(index, (short) Math.round(MAX_SHORT * Math.min(1, level / (double) maximum)));
        }
    }
}
