package org.niftrace.scenes.internal.scenefile;

import java.util.List;
import org.niftrace.formats.internal.json.JsonObject;
import org.niftrace.formats.internal.json.JsonValue;

/** The keys that each kind of object in a scene file may have. A test checks docs/scene.schema.json against them. */
public enum SceneKeys {
    SCENE(
            "$schema version camera cameras lights environment materials assets instances tiling trimmedTo fps rigs autoExposure background ground"),
    CAMERA("name projection position target up fov height lensRadius focusDistance keys"),
    CAMERA_KEY("frame interpolation position target up fov height lensRadius focusDistance"),
    POINT_LIGHT("type color intensity position range radius keys"),
    SPOT_LIGHT("type color intensity position range radius direction target innerDegrees outerDegrees keys"),
    DIRECTIONAL_LIGHT("type color intensity direction angle keys"),
    LIGHT_KEY("frame interpolation color intensity position range radius direction angle target innerDegrees"
            + " outerDegrees"),
    ENVIRONMENT("color image backdrop sky intensity rotate"),
    GROUND("kind height"),
    SKY("elevation azimuth haze"),
    MATERIAL(
            "label baseColor metallic roughness specular emission transmission ior thinWalled alpha alphaMode alphaCutoff"
                    + " normalScale baseColorTexture metallicRoughnessTexture normalTexture emissionTexture"
                    + " transmissionTexture emissiveStrength thickness unlit doubleSided specularColor specularTexture"
                    + " specularColorTexture clearcoat clearcoatRoughness clearcoatNormalScale clearcoatTexture"
                    + " clearcoatRoughnessTexture clearcoatNormalTexture sheenColor sheenRoughness sheenColorTexture"
                    + " sheenRoughnessTexture iridescence iridescenceIor iridescenceThicknessMinimum"
                    + " iridescenceThicknessMaximum iridescenceTexture iridescenceThicknessTexture anisotropyStrength"
                    + " anisotropyRotation anisotropyTexture attenuationColor attenuationDistance dispersion"),
    TEXTURE("file wrap wrapU wrapV smooth coordinateSet transform"),
    TEXTURE_TRANSFORM("scale rotate offset"),
    ASSET(
            "file up variant animation deformation instances merge materials neural model learnedColors splatNetwork mipFilter"),
    INSTANCE("asset material matrix scale rotate translate keys rig"),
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
