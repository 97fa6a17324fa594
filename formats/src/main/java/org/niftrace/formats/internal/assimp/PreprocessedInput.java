package org.niftrace.formats.internal.assimp;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.io.InputFiles;
import org.niftrace.formats.internal.text.ByteSource;

/** Copies a file in the form that Assimp reads best, which for text is plain UTF-8. */
final class PreprocessedInput {
    private PreprocessedInput() {}

    static void write(Path file, Path copy, ProgressListener listener) throws IOException {
        if (FbxRecords.isBinary(file)) {
            Files.copy(file, copy);
        } else {
            String text = ByteSource.readText(file).replace("\r\n", "\n").replace('\r', '\n');
            boolean isCollada = InputFiles.extension(file).equals("dae");
            Files.writeString(
                    copy,
                    isCollada ? ColladaText.rewrite(text, warning -> listener.warning(file + ": " + warning)) : text);
        }
    }
}
