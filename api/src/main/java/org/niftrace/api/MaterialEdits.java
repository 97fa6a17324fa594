package org.niftrace.api;

import java.nio.file.Path;
import java.util.function.UnaryOperator;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.scene.Material;
import org.niftrace.formats.internal.json.JsonReader;
import org.niftrace.scenes.internal.scenefile.MaterialEntry;

/** Changes of a material, written as an object with some of a scene file's material keys. A texture that is {@code null} is removed. */
public final class MaterialEdits {
    private MaterialEdits() {}

    /**
     * Reads text such as <code>{"roughness": 0.2}</code>. Paths in it start at the working directory.
     *
     * @throws BadInputException if a key is unknown, a value out of range, or a texture missing
     */
    public static UnaryOperator<Material> parse(String json, ProgressListener listener) {
        return MaterialEntry.editOf(JsonReader.parse(Path.of("material"), json), listener);
    }

    /** As {@link #parse}, from a file. Paths in it start at its folder. */
    public static UnaryOperator<Material> load(Path file, ProgressListener listener) {
        return MaterialEntry.editOf(JsonReader.read(file), listener);
    }
}
