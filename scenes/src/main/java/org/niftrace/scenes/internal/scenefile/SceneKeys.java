package org.niftrace.scenes.internal.scenefile;

import java.util.List;
import org.niftrace.formats.internal.json.JsonObject;
import org.niftrace.formats.internal.json.JsonValue;

/** The keys that each kind of object in a scene file may have. A test checks docs/scene.schema.json against them. */
public enum SceneKeys {
    SCENE("$schema version camera cameras lights environment materials assets instances tiling trimmedTo"),
    CAMERA("name projection position target up fov height lensRadius focusDistance keys"),
    CAMERA_KEY("frame interpolation position target up fov height lensRadius focusDistance"),
    POINT_LIGHT("type color intensity position range keys"),
    SPOT_LIGHT("type color intensity position range direction target innerDegrees outerDegrees keys"),
    DIRECTIONAL_LIGHT("type color intensity direction keys"),
    LIGHT_KEY("frame interpolation color intensity position range direction target innerDegrees outerDegrees"),
    ENVIRONMENT("color image intensity"),
    MATERIAL("baseColor metallic roughness specular emission transmission ior thinWalled alpha alphaMode alphaCutoff"
            + " normalScale baseColorTexture metallicRoughnessTexture normalTexture emissionTexture"
            + " transmissionTexture"),
    TEXTURE("file wrap wrapU wrapV smooth coordinateSet transform"),
    TEXTURE_TRANSFORM("scale rotate offset"),
    ASSET("file instances merge materials neural model learnedColors splatNetwork"),
    INSTANCE("asset material matrix scale rotate translate keys"),
    INSTANCE_KEY("frame interpolation scale rotate translate"),
    TILING("size tiles seed count far"),
    TILE("instances");

    private final String spaced;

    SceneKeys(String spaced) {
        this.spaced = spaced;
    }

    public List<String> keys() {
        return List.of(spaced.split(" ", -1));
    }

    /** The value as an object of this kind. */
    JsonObject of(JsonValue value) {
        return value.asObject().allowing(keys());
    }
}
