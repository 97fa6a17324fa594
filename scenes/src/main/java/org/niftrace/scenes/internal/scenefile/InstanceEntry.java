package org.niftrace.scenes.internal.scenefile;

import java.util.Map;
import org.joml.Matrix4d;
import org.joml.Matrix4dc;
import org.joml.Vector3d;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Material;
import org.niftrace.scenes.internal.json.JsonObject;
import org.niftrace.scenes.internal.json.JsonValue;

/** One of a scene file's instances, before its asset is loaded. */
record InstanceEntry(
        JsonValue source,
        AssetEntry asset,
        Matrix4dc transform,
        @Nullable Material material) {
    static InstanceEntry read(JsonValue value, Map<String, AssetEntry> assets, Map<String, Material> materials) {
        JsonObject keys = value.asObject().allowing("asset", "material", "scale", "rotate", "translate");
        // Each step multiplies from the right, so the last one here is the first that a point goes through.
        Matrix4d transform = new Matrix4d();
        keys.optional("translate").map(JsonValue::asVector).ifPresent(transform::translate);
        keys.optional("rotate")
                .map(JsonValue::asVector)
                .ifPresent(degrees -> transform.rotateZYX(
                        Math.toRadians(degrees.z), Math.toRadians(degrees.y), Math.toRadians(degrees.x)));
        keys.optional("scale").map(InstanceEntry::scale).ifPresent(transform::scale);
        return new InstanceEntry(
                value,
                keys.required("asset").asNameIn(assets, "asset"),
                transform,
                keys.optional("material")
                        .map(name -> name.asNameIn(materials, "material"))
                        .orElse(null));
    }

    /** Moves a part of the asset from the asset's space into the world. */
    Instance place(Instance part) {
        Matrix4d toWorld = transform.mul(part.transform(), new Matrix4d());
        return source.checked(
                () -> new Instance(part.object(), toWorld, material == null ? part.material() : material));
    }

    private static Vector3d scale(JsonValue value) {
        Vector3d scale = value.asVectorOrNumber();
        if (scale.x == 0 || scale.y == 0 || scale.z == 0) {
            throw value.error("a scale must not be 0");
        }
        return scale;
    }
}
