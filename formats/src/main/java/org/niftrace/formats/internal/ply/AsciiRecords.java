package org.niftrace.formats.internal.ply;

import org.niftrace.core.BadInputException;
import org.niftrace.formats.internal.text.LineScanner;

/** Records as text. Each starts on a new line, and may run over several. */
final class AsciiRecords extends PlyRecords {
    private final LineScanner lines;

    AsciiRecords(LineScanner lines) {
        this.lines = lines;
    }

    @Override
    double next(PlyType type) {
        if (!lines.hasWord() && !lines.nextLine()) {
            throw cutOff();
        }
        return lines.number();
    }

    @Override
    BadInputException error(String problem) {
        return lines.error(problem);
    }

    @Override
    void endRecord() {
        if (lines.hasWord()) {
            throw error(place() + " does not have the number of values that the header declares");
        }
    }
}
