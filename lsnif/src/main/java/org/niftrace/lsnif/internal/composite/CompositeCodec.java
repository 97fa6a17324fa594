package org.niftrace.lsnif.internal.composite;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.joml.Matrix4x3f;
import org.joml.Matrix4x3fc;
import org.niftrace.bvh.internal.Copy;
import org.niftrace.core.internal.Checks;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Mesh;
import org.niftrace.lsnif.PartReason;
import org.niftrace.lsnif.internal.distance.DistanceGrid;
import org.niftrace.lsnif.internal.model.ModelCodec;
import org.niftrace.lsnif.internal.model.NeuralModel;

/** The body of a {@code .nif} file of version 2 or 3. docs/formats.md gives the layout. */
final class CompositeCodec {
    /** A reason is stored as its index in this list, so new ones go at the end. */
    private static final List<PartReason> REASONS = List.of(
            PartReason.SURFACE,
            PartReason.POROUS,
            PartReason.CHOSEN,
            PartReason.FORCED,
            PartReason.LARGE,
            PartReason.SCATTERED,
            PartReason.EDGES,
            PartReason.THIN,
            PartReason.CUT_OUT,
            PartReason.FAILED_CHECK,
            PartReason.REPEATED);

    /** The kinds of part. */
    private static final int RAY_MODEL = 0;

    private static final int SURFACE_MODEL = 1;
    private static final int COPY = 2;

    private static final int FIRST_VERSION_WITH_COPIES = 3;

    private static final int HEADER_BYTES = 6 * Double.BYTES + 5 * Integer.BYTES;
    private static final int PART_BYTES = 3 * Integer.BYTES + 4 * Float.BYTES;
    private static final int TRIANGLE_BYTES = ExactTriangles.FLOATS * Float.BYTES + Short.BYTES;
    private static final int MATRIX_FLOATS = 12;
    private static final int MATRIX_BYTES = MATRIX_FLOATS * Float.BYTES;

    private CompositeCodec() {}

    static int size(CompositeModel model) {
        long size = HEADER_BYTES
                + 2L * Integer.BYTES * model.exactCounts().size()
                + (long) TRIANGLE_BYTES * model.exact().count()
                + sizeOfRepeats(model.exact().repeats());
        for (NeuralPart part : model.parts()) {
            size += part.toModel() != null
                    ? Integer.BYTES + MATRIX_BYTES
                    : PART_BYTES + (long) part.slots().length * Integer.BYTES + ModelCodec.size(part.geometry());
        }
        return Math.toIntExact(size);
    }

    static void put(CompositeModel model, ByteBuffer bytes) {
        for (int side = 0; side < 6; side++) {
            bytes.putDouble(side < 3 ? model.bounds().min(side) : model.bounds().max(side - 3));
        }
        bytes.putInt(model.materials()).putInt(model.parts().size());
        model.parts().forEach(part -> put(part, bytes));
        bytes.putInt(model.exactCounts().size());
        new TreeMap<>(model.exactCounts())
                .forEach(
                        (reason, count) -> bytes.putInt(REASONS.indexOf(reason)).putInt(count));
        bytes.putInt(model.exact().count());
        for (float coordinate : model.exact().corners()) {
            bytes.putFloat(coordinate);
        }
        for (short slot : model.exact().slots()) {
            bytes.putShort(slot);
        }
        put(model.exact().repeats(), bytes.putInt(model.exact().holeFillers()));
    }

    static CompositeModel get(ByteBuffer bytes, int version) {
        Bounds bounds = new Bounds(
                bytes.getDouble(),
                bytes.getDouble(),
                bytes.getDouble(),
                bytes.getDouble(),
                bytes.getDouble(),
                bytes.getDouble());
        Checks.require(Double.isFinite(bounds.diagonal()), "its box is not finite");
        int materials = Checks.inRange("materials", bytes.getInt(), 1, Mesh.MAX_MATERIALS);
        List<NeuralPart> parts = new ArrayList<>();
        for (int left = bytes.getInt(); left > 0; left--) {
            int kind =
                    Checks.inRange("a part's kind", bytes.getInt(), RAY_MODEL, parts.isEmpty() ? SURFACE_MODEL : COPY);
            parts.add(
                    kind == COPY
                            ? parts.get(parts.size() - 1).copiedBy(getMatrix(bytes))
                            : getPart(bytes, kind == SURFACE_MODEL, materials));
        }
        Map<PartReason, Integer> exactCounts = new EnumMap<>(PartReason.class);
        for (int left = bytes.getInt(); left > 0; left--) {
            exactCounts.put(getReason(bytes), bytes.getInt());
        }
        int count = Checks.inRange("the exact triangles", bytes.getInt(), 0, bytes.remaining() / TRIANGLE_BYTES);
        float[] corners = ModelCodec.finite(bytes, count * ExactTriangles.FLOATS);
        short[] slots = new short[count];
        for (int index = 0; index < count; index++) {
            slots[index] = (short) Checks.inRange("a material slot", bytes.getShort(), 0, materials - 1);
        }
        boolean hasCopies = version >= FIRST_VERSION_WITH_COPIES;
        int holeFillers = hasCopies
                ? Checks.inRange("the triangles that fill holes", bytes.getInt(), 0, count)
                : Math.min(count, exactCounts.getOrDefault(PartReason.EDGES, 0));
        ExactTriangles exact =
                new ExactTriangles(corners, slots, holeFillers, hasCopies ? getRepeats(bytes, count) : List.of());
        return new CompositeModel(bounds, materials, List.copyOf(parts), exactCounts, exact);
    }

    private static void put(NeuralPart part, ByteBuffer bytes) {
        Matrix4x3fc toModel = part.toModel();
        if (toModel != null) {
            put(toModel, bytes.putInt(COPY));
            return;
        }
        LightErrors errors = Objects.requireNonNull(part.errors(), "a part of a plan has been checked");
        bytes.putInt(part.geometry().grid() instanceof DistanceGrid ? SURFACE_MODEL : RAY_MODEL);
        bytes.putInt(REASONS.indexOf(part.reason()));
        bytes.putFloat(errors.relative())
                .putFloat(errors.leak())
                .putFloat(errors.leakInside())
                .putFloat(part.albedoScale());
        ModelCodec.put(part.model(), bytes);
        bytes.putInt(part.slots().length);
        Arrays.stream(part.slots()).forEach(bytes::putInt);
    }

    private static NeuralPart getPart(ByteBuffer bytes, boolean surface, int materials) {
        PartReason reason = getReason(bytes);
        LightErrors errors =
                new LightErrors(ModelCodec.finite(bytes), ModelCodec.finite(bytes), ModelCodec.finite(bytes));
        float albedoScale = Checks.inRange("the albedo's scale", bytes.getFloat(), 0f, 1);
        NeuralModel model = ModelCodec.get(bytes, surface);
        int[] slots = new int[model.geometry().architecture().materials()];
        Checks.require(bytes.getInt() == slots.length, "a part's slots do not fit its network");
        Arrays.setAll(slots, own -> Checks.inRange("a material slot", bytes.getInt(), 0, materials - 1));
        return new NeuralPart(model, slots, reason, errors, albedoScale);
    }

    private static PartReason getReason(ByteBuffer bytes) {
        return REASONS.get(Checks.inRange("a reason", bytes.getInt(), 0, REASONS.size() - 1));
    }

    private static long sizeOfRepeats(List<List<Copy>> repeats) {
        long size = Integer.BYTES;
        for (List<Copy> copies : repeats) {
            size += 2 * Integer.BYTES + copies.size() * copySize(copies.get(0).triangles().length);
        }
        return size;
    }

    private static void put(List<List<Copy>> repeats, ByteBuffer bytes) {
        bytes.putInt(repeats.size());
        for (List<Copy> copies : repeats) {
            bytes.putInt(copies.get(0).triangles().length).putInt(copies.size());
            for (Copy copy : copies) {
                put(copy.toPrototype(), bytes);
                Arrays.stream(copy.triangles()).forEach(bytes::putInt);
            }
        }
    }

    /** Reads the lists of copies, whose triangle indices must be below {@code exactCount}. */
    private static List<List<Copy>> getRepeats(ByteBuffer bytes, int exactCount) {
        List<List<Copy>> repeats = new ArrayList<>();
        for (int left = bytes.getInt(); left > 0; left--) {
            int triangles = Checks.inRange("a copy's triangles", bytes.getInt(), 1, exactCount);
            int count =
                    Checks.inRange("the copies", bytes.getInt(), 1, (int) (bytes.remaining() / copySize(triangles)));
            List<Copy> copies = new ArrayList<>();
            while (copies.size() < count) {
                Copy copy = new Copy(new int[triangles], getMatrix(bytes));
                Arrays.setAll(
                        copy.triangles(),
                        index -> Checks.inRange("a copied triangle", bytes.getInt(), 0, exactCount - 1));
                copies.add(copy);
            }
            repeats.add(List.copyOf(copies));
        }
        return List.copyOf(repeats);
    }

    private static void put(Matrix4x3fc matrix, ByteBuffer bytes) {
        for (float value : matrix.get(new float[MATRIX_FLOATS])) {
            bytes.putFloat(value);
        }
    }

    private static Matrix4x3fc getMatrix(ByteBuffer bytes) {
        Matrix4x3f matrix = new Matrix4x3f().set(ModelCodec.finite(bytes, MATRIX_FLOATS));
        Checks.require(
                matrix.determinant() > 0 && matrix.invert(new Matrix4x3f()).isFinite(),
                "a copy's transform has no inverse");
        return matrix;
    }

    private static long copySize(int triangles) {
        return MATRIX_BYTES + (long) triangles * Integer.BYTES;
    }
}
