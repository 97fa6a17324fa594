package org.niftrace.core.scene;

import org.jspecify.annotations.Nullable;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.internal.Checks;

/** An immutable metallic-roughness material. It scatters and emits on both sides of a surface. */
public final class Material {
    /** What a material's alpha means. */
    public enum AlphaMode {
        /** Alpha is ignored. */
        OPAQUE,
        /** The surface is there where alpha reaches the cutoff. */
        MASK,
        /** Alpha is the probability that the surface stops a ray. */
        BLEND
    }

    /** The light gray of a mesh that names no material. */
    public static final Material DEFAULT = builder().build();

    private final String name;
    private final Rgb baseColor;
    private final @Nullable Texture baseColorTexture;
    private final float metallic;
    private final float roughness;
    private final float specular;
    private final Rgb emission;
    private final float transmission;
    private final float ior;
    private final float alpha;
    private final AlphaMode alphaMode;
    private final float alphaCutoff;
    private final @Nullable Texture metallicRoughnessTexture;
    private final @Nullable Texture normalTexture;
    private final float normalScale;
    private final @Nullable Texture emissionTexture;
    private final @Nullable Texture transmissionTexture;
    private final boolean thinWalled;

    private Material(Builder builder) {
        name = builder.name;
        baseColor = builder.baseColor;
        baseColorTexture = builder.baseColorTexture;
        metallic = builder.metallic;
        roughness = builder.roughness;
        specular = builder.specular;
        emission = builder.emission;
        transmission = builder.transmission;
        ior = builder.ior;
        alpha = builder.alpha;
        alphaMode = builder.alphaMode;
        alphaCutoff = builder.alphaCutoff;
        metallicRoughnessTexture = builder.metallicRoughnessTexture;
        normalTexture = builder.normalTexture;
        normalScale = builder.normalScale;
        emissionTexture = builder.emissionTexture;
        transmissionTexture = builder.transmissionTexture;
        thinWalled = builder.thinWalled;
    }

    public static Builder builder() {
        return new Builder();
    }

    /** A builder that starts as this material. */
    public Builder toBuilder() {
        return builder()
                .name(name)
                .baseColor(baseColor)
                .baseColorTexture(baseColorTexture)
                .metallic(metallic)
                .roughness(roughness)
                .specular(specular)
                .emission(emission)
                .transmission(transmission)
                .ior(ior)
                .alpha(alpha)
                .alphaMode(alphaMode)
                .alphaCutoff(alphaCutoff)
                .metallicRoughnessTexture(metallicRoughnessTexture)
                .normalTexture(normalTexture)
                .normalScale(normalScale)
                .emissionTexture(emissionTexture)
                .transmissionTexture(transmissionTexture)
                .thinWalled(thinWalled);
    }

    /** A pure Lambert surface. */
    public static Material matte(Rgb baseColor) {
        return builder().baseColor(baseColor).specular(0).build();
    }

    /** The material's name, or an empty string. */
    public String name() {
        return name;
    }

    public Rgb baseColor() {
        return baseColor;
    }

    public @Nullable Texture baseColorTexture() {
        return baseColorTexture;
    }

    public float metallic() {
        return metallic;
    }

    public float roughness() {
        return roughness;
    }

    public float specular() {
        return specular;
    }

    public Rgb emission() {
        return emission;
    }

    public float transmission() {
        return transmission;
    }

    public float ior() {
        return ior;
    }

    public float alpha() {
        return alpha;
    }

    public AlphaMode alphaMode() {
        return alphaMode;
    }

    public float alphaCutoff() {
        return alphaCutoff;
    }

    public @Nullable Texture metallicRoughnessTexture() {
        return metallicRoughnessTexture;
    }

    public @Nullable Texture normalTexture() {
        return normalTexture;
    }

    public float normalScale() {
        return normalScale;
    }

    public @Nullable Texture emissionTexture() {
        return emissionTexture;
    }

    public @Nullable Texture transmissionTexture() {
        return transmissionTexture;
    }

    public boolean thinWalled() {
        return thinWalled;
    }

    public boolean isEmissive() {
        return emission.max() > 0;
    }

    /** Whether any light is refracted by it, or passes it as a thin wall. */
    public boolean isGlass() {
        return transmission > 0 && (metallic < 1 || metallicRoughnessTexture != null);
    }

    /** Collects a material's values, and refuses one that is out of range with an IllegalArgumentException. */
    public static final class Builder {
        private String name = "";
        private Rgb baseColor = Rgb.gray(0.8f);
        private @Nullable Texture baseColorTexture;
        private float metallic;
        private float roughness = 0.5f;
        private float specular = 1;
        private Rgb emission = Rgb.BLACK;
        private float transmission;
        private float ior = 1.5f;
        private float alpha = 1;
        private AlphaMode alphaMode = AlphaMode.OPAQUE;
        private float alphaCutoff = 0.5f;
        private @Nullable Texture metallicRoughnessTexture;
        private @Nullable Texture normalTexture;
        private float normalScale = 1;
        private @Nullable Texture emissionTexture;
        private @Nullable Texture transmissionTexture;
        private boolean thinWalled;

        private Builder() {}

        /** The name under which a converted scene lists the material. */
        public Builder name(String name) {
            this.name = name;
            return this;
        }

        /** The diffuse albedo, a metal's reflectance or a glass's tint, from 0 to 1. Default 0.8. */
        public Builder baseColor(Rgb baseColor) {
            Checks.inRange("baseColor", baseColor.max(), 0, 1);
            this.baseColor = baseColor;
            return this;
        }

        /** An sRGB texture that multiplies the base colour, as a mesh's vertex colours do. */
        public Builder baseColorTexture(@Nullable Texture texture) {
            baseColorTexture = texture;
            return this;
        }

        /** From 0, a dielectric and the default, to 1, a metal. */
        public Builder metallic(float metallic) {
            this.metallic = Checks.inRange("metallic", metallic, 0, 1);
            return this;
        }

        /** From 0, a mirror, to 1. Its square is the GGX alpha. Default 0.5. */
        public Builder roughness(float roughness) {
            this.roughness = Checks.inRange("roughness", roughness, 0, 1);
            return this;
        }

        /** Scales a dielectric's reflection, from 0, pure Lambert, to 1, the default. */
        public Builder specular(float specular) {
            this.specular = Checks.inRange("specular", specular, 0, 1);
            return this;
        }

        /** The emitted radiance. Default black. */
        public Builder emission(Rgb emission) {
            this.emission = emission;
            return this;
        }

        /** The fraction of a dielectric's diffuse lobe that is refracted instead, from 0, the default, to 1. */
        public Builder transmission(float transmission) {
            this.transmission = Checks.inRange("transmission", transmission, 0, 1);
            return this;
        }

        /** A dielectric's index of refraction, from 1 to 10. Default 1.5. */
        public Builder ior(float ior) {
            this.ior = Checks.inRange("ior", ior, 1, 10);
            return this;
        }

        /** From 0 to 1, the default. The base colour texture's alpha and the vertex colours' multiply it. */
        public Builder alpha(float alpha) {
            this.alpha = Checks.inRange("alpha", alpha, 0, 1);
            return this;
        }

        /** Default {@link AlphaMode#OPAQUE}. */
        public Builder alphaMode(AlphaMode alphaMode) {
            this.alphaMode = alphaMode;
            return this;
        }

        /** The least alpha at which a masked surface is there. Default 0.5. */
        public Builder alphaCutoff(float alphaCutoff) {
            this.alphaCutoff = Checks.notNegative("alphaCutoff", alphaCutoff);
            return this;
        }

        /** A linear texture whose green multiplies the roughness, and whose blue multiplies metallic. */
        public Builder metallicRoughnessTexture(@Nullable Texture metallicRoughnessTexture) {
            this.metallicRoughnessTexture = metallicRoughnessTexture;
            return this;
        }

        /** A linear texture of normals in tangent space: red is to the bitmap's right, and green to its top. */
        public Builder normalTexture(@Nullable Texture normalTexture) {
            this.normalTexture = normalTexture;
            return this;
        }

        /** Scales the x and y of the normal texture's normals. Default 1. */
        public Builder normalScale(float normalScale) {
            this.normalScale = Checks.inRange("normalScale", normalScale, -1e6f, 1e6f);
            return this;
        }

        /** An sRGB texture that multiplies the emission. */
        public Builder emissionTexture(@Nullable Texture emissionTexture) {
            this.emissionTexture = emissionTexture;
            return this;
        }

        /** A linear texture whose red multiplies the transmission. */
        public Builder transmissionTexture(@Nullable Texture transmissionTexture) {
            this.transmissionTexture = transmissionTexture;
            return this;
        }

        /** Whether glass is a thin sheet that light passes without bending. By default it bounds a solid. */
        public Builder thinWalled(boolean thinWalled) {
            this.thinWalled = thinWalled;
            return this;
        }

        public Material build() {
            return new Material(this);
        }
    }
}
