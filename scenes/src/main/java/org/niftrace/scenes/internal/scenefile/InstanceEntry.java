package org.niftrace.scenes.internal.scenefile;

import java.util.Map;
import org.joml.Matrix4d;
import org.joml.Matrix4dc;
import org.joml.Vector3d;
import org.jspecify.annotations.Nullable;
import org.niftrace.scenes.internal.json.JsonObject;
import org.niftrace.scenes.internal.json.JsonValue;

/**
 * One of the instances of a scene file or of a group, before its asset is loaded.
 *
 * @param assetName is looked up later, because a group may name an asset that follows it
 */
record InstanceEntry(
        JsonValue source,
        JsonValue assetName,
        Matrix4dc transform,
        @Nullable MaterialEntry material) {
    static InstanceEntry read(JsonValue value, Map<String, MaterialEntry> materials) {
        JsonObject keys = SceneKeys.INSTANCE.of(value);
        Matrix4d transform = new TransformSteps(
                        keys.optional("scale").map(InstanceEntry::scale).orElse(new Vector3d(1)),
                        keys.optional("rotate").map(JsonValue::asVector).orElse(new Vector3d()),
                        keys.optional("translate").map(JsonValue::asVector).orElse(new Vector3d()))
                .matrix();
        keys.optional("matrix").map(InstanceEntry::matrix).ifPresent(transform::mul);
        return new InstanceEntry(
                value,
                keys.required("asset").requireString(),
                transform,
                keys.optional("material")
                        .map(name -> name.asNameIn(materials, "material"))
                        .orElse(null));
    }

    AssetEntry assetIn(Map<String, AssetEntry> assets) {
        return assetName.asNameIn(assets, "asset");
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
