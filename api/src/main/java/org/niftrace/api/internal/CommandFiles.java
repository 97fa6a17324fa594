package org.niftrace.api.internal;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.niftrace.api.Intersector;
import org.niftrace.api.Model;
import org.niftrace.core.BadInputException;
import org.niftrace.core.internal.image.ImageFiles;
import org.niftrace.core.internal.io.InputFiles;
import org.niftrace.core.internal.io.Npy;
import org.niftrace.core.internal.io.OutputFiles;
import org.niftrace.scenes.internal.SceneLoader;
import org.niftrace.scenes.internal.convert.ConvertedFolder;

/** The files that only the command line reads and writes, and the checks that it makes before it starts. */
public final class CommandFiles {
    private CommandFiles() {}

    public static boolean isSceneFile(Path file) {
        return SceneLoader.isSceneFile(file);
    }

    public static boolean isModel(Path file) {
        return InputFiles.extension(file).equals(Model.EXTENSION);
    }

    public static boolean isLinearImage(Path file) {
        return ImageFiles.isLinear(file);
    }

    public static boolean isLayeredImage(Path file) {
        return ImageFiles.hasLayers(file);
    }

    public static float[] readRays(Path file) {
        return Npy.read(file, Intersector.RAY_SIZE);
    }

    public static void writeHits(Path file, float[] hits) {
        Npy.write(file, hits, Intersector.HIT_SIZE);
    }

    public static Path convertedScene(Path folder) {
        return folder.resolve(ConvertedFolder.SCENE);
    }

    /** Shows a mistake in a conversion's folder before a long load. */
    public static void requireConvertibleInto(Path folder) {
        ConvertedFolder.requireUsable(folder);
    }

    /** Fails unless each output can be written, and is neither an input nor another output. */
    public static void requireOutputs(List<Path> outputs, List<Path> inputs) {
        List<Path> taken = new ArrayList<>(inputs);
        for (Path output : outputs) {
            OutputFiles.requireWritable(output);
            requireNoneOf(taken, output);
            taken.add(output);
        }
    }

    public static void requireNoneOf(Collection<Path> used, Path output) {
        if (used.stream().anyMatch(other -> isSame(output, other))) {
            throw new BadInputException(output, "this command already uses the file; give the output another name");
        }
    }

    /**
     * Writes strings, numbers, booleans, lists and maps as a JSON object. JSON has no infinity, so that becomes null.
     */
    public static void writeReport(Path file, Map<String, Object> report) {
        OutputFiles.write(file, stream -> {
            try (JsonGenerator json = new JsonFactory().createGenerator(stream)) {
                json.disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET).useDefaultPrettyPrinter();
                writeValue(json, report);
                json.writeRaw('\n');
            }
        });
    }

    private static void writeValue(JsonGenerator json, Object value) throws IOException {
        if (value instanceof Map<?, ?> members) {
            json.writeStartObject();
            for (Map.Entry<?, ?> member : members.entrySet()) {
                json.writeFieldName(String.valueOf(member.getKey()));
                writeValue(json, member.getValue());
            }
            json.writeEndObject();
        } else if (value instanceof List<?> list) {
            json.writeStartArray();
            for (Object element : list) {
                writeValue(json, element);
            }
            json.writeEndArray();
        } else if (value instanceof Number number && !Double.isFinite(number.doubleValue())) {
            json.writeNull();
        } else {
            json.writeObject(value);
        }
    }

    private static boolean isSame(Path first, Path second) {
        try {
            if (Files.notExists(first)) {
                return first.toAbsolutePath()
                        .normalize()
                        .equals(second.toAbsolutePath().normalize());
            }
            return Files.isRegularFile(first) && Files.isRegularFile(second) && Files.isSameFile(first, second);
        } catch (IOException failure) {
            throw InputFiles.unreadable(second, failure);
        }
    }

    public static boolean isVisibleSets(Path file) {
        return InputFiles.extension(file).equals("pvs");
    }

    public static boolean isPvsNetwork(Path file) {
        return InputFiles.extension(file).equals("npv");
    }
}
