package org.niftrace.scenes.internal.scenefile;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.joml.Matrix4d;
import org.joml.Matrix4dc;
import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Pose;
import org.niftrace.core.scene.Track;
import org.niftrace.formats.internal.json.JsonObject;
import org.niftrace.formats.internal.json.JsonValue;

/**
 * One of the instances of a scene file or of a group, before its asset is loaded.
 *
 * @param assetName is looked up later, because a group may name an asset that follows it
 * @param rig its number in the scene's {@link RigFile}
 */
record InstanceEntry(
        JsonValue source,
        JsonValue assetName,
        Matrix4dc transform,
        @Nullable Track<Pose> motion,
        @Nullable JsonValue rig,
        @Nullable MaterialEntry material) {
    static InstanceEntry read(JsonValue value, Map<String, MaterialEntry> materials) {
        JsonObject keys = SceneKeys.INSTANCE.of(value);
        Optional<Track<Pose>> motion = Keyframes.read(keys, SceneKeys.INSTANCE_KEY, InstanceEntry::pose);
        Matrix4d transform = motion.isPresent() ? new Matrix4d() : pose(keys).matrix();
        keys.optional("matrix").map(InstanceEntry::matrix).ifPresent(transform::mul);
        return new InstanceEntry(
                value,
                keys.required("asset").requireString(),
                transform,
                motion.orElse(null),
                keys.optional("rig").orElse(null),
                keys.optional("material")
                        .map(name -> name.asNameIn(materials, "material"))
                        .orElse(null));
    }

    /** The JSON members for an instance's transform and animation. */
    static JsonMembers writePlace(Instance instance) {
        Matrix4dc transform = instance.transform();
        Track<Pose> motion = instance.motion();
        if (motion != null) {
            return new JsonMembers()
                    .put("matrix", columns(transform), columns(new Matrix4d()))
                    .putAll(Keyframes.write(motion, InstanceEntry::write));
        }
        return PoseDecomposition.of(transform)
                .map(InstanceEntry::write)
                .orElseGet(() -> new JsonMembers()
                        .put("matrix", columns(new Matrix4d(transform).setTranslation(0, 0, 0)))
                        .put("translate", transform.getTranslation(new Vector3d()), new Vector3d()));
    }

    AssetEntry assetIn(Map<String, AssetEntry> assets) {
        return assetName.asNameIn(assets, "asset");
    }

    private static JsonMembers write(Pose pose) {
        Vector3dc scale = pose.scale();
        return new JsonMembers()
                .put("scale", scale.x() == scale.y() && scale.y() == scale.z() ? scale.x() : scale, 1.0)
                .put("rotate", pose.degrees(), new Vector3d())
                .put("translate", pose.translation(), new Vector3d());
    }

    private static List<Double> columns(Matrix4dc matrix) {
        return Arrays.stream(matrix.get(new double[16])).boxed().toList();
    }

    private static Pose pose(JsonObject keys) {
        return new Pose(
                keys.optional("scale").map(InstanceEntry::scale).orElse(new Vector3d(1)),
                keys.optional("rotate").map(JsonValue::asVector).orElse(new Vector3d()),
                keys.optional("translate").map(JsonValue::asVector).orElse(new Vector3d()));
    }

    private static Vector3d scale(JsonValue value) {
        Vector3d scale = value.asVectorOrNumber();
        if (scale.x == 0 || scale.y == 0 || scale.z == 0) {
            throw value.error("a scale must not be 0");
        }
        return scale;
    }

    private static Matrix4d matrix(JsonValue value) {
        Matrix4d matrix = new Matrix4d().set(value.asNumbers(16));
        if (!matrix.isAffine()) {
            throw value.error(
                    "give the matrix column by column, so that its numbers 4, 8, 12 and 16 are 0, 0, 0 and 1");
        }
        if (matrix.determinant3x3() == 0) {
            throw value.error("the matrix must not scale an axis to zero");
        }
        return matrix;
    }
}
