package org.niftrace.scenes.internal.paging;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.niftrace.core.BadInputException;
import org.niftrace.core.internal.io.FramedFormat;
import org.niftrace.core.internal.io.OutputFiles;
import org.niftrace.core.internal.scene.PageTree;
import org.niftrace.formats.internal.spill.StreamedFormat;
import org.niftrace.scenes.internal.paged.VertexCodes;

/**
 * What reading and sorting a mesh found, besides its triangles. It is kept beside the paged mesh, so that a later load gives the
 * same materials and the same warnings without reading the source.
 *
 * @param names see {@link StreamedFormat#spill}
 * @param buckets the triangles of each
 */
record ImportRecord(
        Vector3dc origin, List<String> names, List<String> warnings, VertexCodes codes, List<Integer> buckets) {
    private static final FramedFormat FORMAT = new FramedFormat(
            "IMP", 1, "this is not an import's record", "the record is newer", "the record is damaged");

    /** Empty if the file is missing or damaged. */
    static Optional<ImportRecord> read(Path file) {
        try {
            return Optional.of(FORMAT.read(file, ImportRecord::read));
        } catch (BadInputException missingOrDamaged) {
            return Optional.empty();
        }
    }

    long triangles() {
        return buckets.stream().mapToLong(count -> count).sum();
    }

    ImportRecord withWarnings(List<String> more) {
        return new ImportRecord(
                origin, names, Stream.concat(warnings.stream(), more.stream()).toList(), codes, buckets);
    }

    void write(Path file) {
        OutputFiles.write(file, stream -> FORMAT.write(stream, this::write));
    }

    private void write(DataOutputStream output) throws IOException {
        for (int axis = 0; axis < 3; axis++) {
            output.writeDouble(origin.get(axis));
        }
        writeTexts(names, output);
        writeTexts(warnings, output);
        output.writeBoolean(codes.attributes().normals());
        output.writeBoolean(codes.attributes().coordinates());
        output.writeBoolean(codes.attributes().colors());
        output.writeInt(codes.attributes().materials());
        output.writeFloat(codes.step());
        output.writeInt(buckets.size());
        for (int count : buckets) {
            output.writeInt(count);
        }
    }

    private static ImportRecord read(DataInputStream input) throws IOException {
        Vector3d origin = new Vector3d(input.readDouble(), input.readDouble(), input.readDouble());
        List<String> names = readTexts(input);
        List<String> warnings = readTexts(input);
        VertexCodes codes = new VertexCodes(
                new PageTree.Attributes(input.readBoolean(), input.readBoolean(), input.readBoolean(), input.readInt()),
                input.readFloat());
        List<Integer> buckets = new ArrayList<>();
        for (int left = input.readInt(); left > 0; left--) {
            buckets.add(input.readInt());
        }
        return new ImportRecord(origin, names, warnings, codes, buckets);
    }

    private static void writeTexts(List<String> texts, DataOutputStream output) throws IOException {
        output.writeInt(texts.size());
        for (String text : texts) {
            byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
            output.writeInt(bytes.length);
            output.write(bytes);
        }
    }

    private static List<String> readTexts(DataInputStream input) throws IOException {
        List<String> texts = new ArrayList<>();
        for (int left = input.readInt(); left > 0; left--) {
            texts.add(new String(input.readNBytes(Math.max(0, input.readInt())), StandardCharsets.UTF_8));
        }
        return texts;
    }
}
