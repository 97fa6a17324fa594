package org.niftrace.formats.internal.text;

import org.niftrace.core.BadInputException;

/**
 * Splits a file into lines, and lines into words and numbers. Lines end in LF, CRLF or CR. Only the methods that
 * return a String allocate.
 */
public final class LineScanner {
    private static final int LOWER_CASE_BIT = 0x20;

    private final ByteSource source;
    private final boolean backslashContinues;
    private final DecimalParser decimals = new DecimalParser();
    private byte[] bytes = {};
    private int cursor;
    private int end;
    private long line;
    private boolean continued;
    private boolean terminated;
    private boolean bareReturns;

    /** With {@code backslashContinues}, a line that ends in a backslash goes on in the next, as in OBJ. */
    public LineScanner(ByteSource source, boolean backslashContinues) {
        this.source = source;
        this.backslashContinues = backslashContinues;
    }

    /** Drops what is left of this line, and moves to the next that is neither blank nor a {@code #} comment. */
    public boolean nextLine() {
        while (continued) {
            loadLine();
        }
        while (loadLine()) {
            if (hasWord()) {
                return true;
            }
        }
        return false;
    }

    /** The number of the line, from 1. */
    public long line() {
        return line;
    }

    /** Whether the file stops within this line, as one that is cut off does. */
    public boolean isUnterminated() {
        return !terminated;
    }

    /** Moves to the next word, if there is one before the line's end or its comment. */
    public boolean hasWord() {
        skipBlanks();
        while (cursor == end && continued && loadLine()) {
            skipBlanks();
        }
        return cursor < end && bytes[cursor] != '#';
    }

    /** Whether a word goes on at the cursor. */
    public boolean isInWord() {
        return cursor < end && !isBlank(bytes[cursor]) && bytes[cursor] != '#';
    }

    /** Moves past the next word if it is {@code keyword}, which is given in lower-case letters, in any case. */
    public boolean takeKeyword(String keyword) {
        if (!hasWord() || end - cursor < keyword.length()) {
            return false;
        }
        for (int index = 0; index < keyword.length(); index++) {
            if ((bytes[cursor + index] | LOWER_CASE_BIT) != keyword.charAt(index)) {
                return false;
            }
        }
        int after = cursor + keyword.length();
        if (after < end && !isBlank(bytes[after])) {
            return false;
        }
        cursor = after;
        return true;
    }

    /** Moves past {@code character} if it stands right at the cursor. */
    public boolean take(char character) {
        boolean present = cursor < end && bytes[cursor] == character;
        cursor += present ? 1 : 0;
        return present;
    }

    /** The next word; {@code meaning} names it in the error if there is none. */
    public String word(String meaning) {
        if (!hasWord()) {
            throw expected(meaning);
        }
        int start = cursor;
        cursor = wordEnd();
        return Encodings.decode(bytes, start, cursor);
    }

    /** The rest of the line, trimmed. It includes any {@code #}, which names may contain. */
    public String rest() {
        hasWord();
        StringBuilder text = new StringBuilder();
        do {
            text.append(Encodings.decode(bytes, cursor, end));
            cursor = end;
        } while (continued && loadLine());
        return text.toString().strip();
    }

    public boolean hasNumber() {
        return hasWord() && decimals.parse(bytes, cursor, wordEnd());
    }

    /** The next word as a number, which may be infinite or NaN. */
    public double number() {
        int after = hasWord() ? wordEnd() : cursor;
        if (after == cursor || !decimals.parse(bytes, cursor, after)) {
            throw expected("a number");
        }
        cursor = after;
        return decimals.value();
    }

    /** The signed digits right at the cursor, which may be just a part of a word. */
    public int integer() {
        int firstDigit = cursor < end && DecimalParser.isSign(bytes[cursor]) ? cursor + 1 : cursor;
        int index = firstDigit;
        long magnitude = 0;
        while (index < end && DecimalParser.isDigit(bytes[index]) && magnitude <= Integer.MAX_VALUE) {
            magnitude = 10 * magnitude + (bytes[index++] - '0');
        }
        if (index == firstDigit || magnitude > Integer.MAX_VALUE) {
            throw expected(index == firstDigit ? "a whole number" : "a smaller number");
        }
        int value = (int) (bytes[cursor] == '-' ? -magnitude : magnitude);
        cursor = index;
        return value;
    }

    public BadInputException error(String problem) {
        return new BadInputException(source.file, line, problem);
    }

    /** An error that shows what stands at the cursor instead. */
    public BadInputException expected(String meaning) {
        String found = Encodings.decode(bytes, cursor, wordEnd());
        if (found.isEmpty()) {
            boolean cutOff = cursor == end && !terminated;
            return error("expected " + meaning + (cutOff ? ", but the file is cut off" : ", but found nothing"));
        }
        String hint = found.matches("[-+]?\\d+,\\d+") ? "; write decimals with a point" : "";
        return error("expected " + meaning + ", but found " + Quotes.quote(found) + hint);
    }

    /** Spaces, tabs and the other control characters, except the zero byte that marks a damaged file. */
    private static boolean isBlank(byte character) {
        return character > 0 && character <= ' ';
    }

    private void skipBlanks() {
        while (cursor < end && isBlank(bytes[cursor])) {
            cursor++;
        }
    }

    private int wordEnd() {
        int index = cursor;
        while (index < end && !isBlank(bytes[index])) {
            index++;
        }
        return index;
    }

    /** Takes a line and its ending from the source, so that binary data may follow. */
    private boolean loadLine() {
        int length = lineLength();
        int ending = endingLength(length);
        bytes = source.window();
        cursor = source.position();
        end = cursor + length;
        source.advance(length + ending);
        terminated = ending > 0;
        continued = backslashContinues && dropContinuation();
        if (length + ending == 0) {
            return false;
        }
        line++;
        return true;
    }

    private int lineLength() {
        int length = 0;
        while (source.request(length + 1)) {
            byte[] window = source.window();
            int start = source.position();
            for (int available = source.available(); length < available; length++) {
                if (window[start + length] == '\n' || window[start + length] == '\r') {
                    return length;
                }
            }
        }
        return length;
    }

    private int endingLength(int lineLength) {
        if (source.available() == lineLength) {
            return 0;
        }
        if (bareReturns || source.window()[source.position() + lineLength] == '\n') {
            return 1;
        }
        boolean pair = source.request(lineLength + 2) && source.window()[source.position() + lineLength + 1] == '\n';
        // Once the first line has ended in a bare CR, an LF after a CR may be the first byte of binary data.
        bareReturns = line == 0 && !pair;
        return pair ? 2 : 1;
    }

    /** A comment that ends in a backslash, as a Windows folder's name does, continues nothing. */
    private boolean dropContinuation() {
        while (end > cursor && isBlank(bytes[end - 1])) {
            end--;
        }
        if (end == cursor || bytes[end - 1] != '\\') {
            return false;
        }
        for (int index = cursor; index < end; index++) {
            if (bytes[index] == '#') {
                return false;
            }
        }
        end--;
        return true;
    }
}
