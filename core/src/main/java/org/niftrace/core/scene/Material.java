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
    private final String label;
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
    private final Rgb specularColor;
    private final @Nullable Texture specularTexture;
    private final @Nullable Texture specularColorTexture;
    private final Clearcoat clearcoat;
    private final Sheen sheen;
    private final Iridescence iridescence;
    private final Anisotropy anisotropy;
    private final Volume volume;
    private final boolean unlit;
    private final boolean doubleSided;

    private Material(Builder builder) {
        name = builder.name;
        label = builder.label;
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
        specularColor = builder.specularColor;
        specularTexture = builder.specularTexture;
        specularColorTexture = builder.specularColorTexture;
        clearcoat = builder.clearcoat;
        sheen = builder.sheen;
        iridescence = builder.iridescence;
        anisotropy = builder.anisotropy;
        volume = builder.volume;
        unlit = builder.unlit;
        doubleSided = builder.doubleSided;
    }

    public static Builder builder() {
        return new Builder();
    }

    /** A builder that starts as this material. */
    public Builder toBuilder() {
        return builder()
                .name(name)
                .label(label)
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
                .thinWalled(thinWalled)
                .specularColor(specularColor)
                .specularTexture(specularTexture)
                .specularColorTexture(specularColorTexture)
                .clearcoat(clearcoat)
                .sheen(sheen)
                .iridescence(iridescence)
                .anisotropy(anisotropy)
                .volume(volume)
                .unlit(unlit)
                .doubleSided(doubleSided);
    }

    /** A pure Lambert surface. */
    public static Material matte(Rgb baseColor) {
        return builder().baseColor(baseColor).specular(0).build();
    }

    /** The material's name, or an empty string. */
    public String name() {
        return name;
    }

    /** Its name in the file that it was imported from, or empty. Unlike the {@link #name}, it is no part of a scene's digest. */
    public String label() {
        return label;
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

    /** Black if it is unlit. */
    public Rgb emission() {
        return unlit ? Rgb.BLACK : emission;
    }

    /** 0 if it is unlit. */
    public float transmission() {
        return unlit ? 0 : transmission;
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

    public Rgb specularColor() {
        return specularColor;
    }

    public @Nullable Texture specularTexture() {
        return specularTexture;
    }

    public @Nullable Texture specularColorTexture() {
        return specularColorTexture;
    }

    public Clearcoat clearcoat() {
        return clearcoat;
    }

    public Sheen sheen() {
        return sheen;
    }

    public Iridescence iridescence() {
        return iridescence;
    }

    public Anisotropy anisotropy() {
        return anisotropy;
    }

    public Volume volume() {
        return volume;
    }

    public boolean unlit() {
        return unlit;
    }

    public boolean doubleSided() {
        return doubleSided;
    }

    public boolean isEmissive() {
        return emission().max() > 0;
    }

    /** Whether any light is refracted by it, or passes it as a thin wall. */
    public boolean isGlass() {
        return transmission() > 0 && (metallic < 1 || metallicRoughnessTexture != null);
    }

    /** Collects a material's values, and refuses one that is out of range with an IllegalArgumentException. */
    public static final class Builder {
        private String name = "";
        private String label = "";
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
        private Rgb specularColor = Rgb.WHITE;
        private @Nullable Texture specularTexture;
        private @Nullable Texture specularColorTexture;
        private Clearcoat clearcoat = Clearcoat.NONE;
        private Sheen sheen = Sheen.NONE;
        private Iridescence iridescence = Iridescence.NONE;
        private Anisotropy anisotropy = Anisotropy.NONE;
        private Volume volume = Volume.CLEAR;
        private boolean unlit;
        private boolean doubleSided = true;

        private Builder() {}

        /** The name under which a converted scene lists the material. */
        public Builder name(String name) {
            this.name = name;
            return this;
        }

        /** Default empty. */
        public Builder label(String label) {
            this.label = label;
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

        /** Multiplies a dielectric's F0, its reflectance head on. It may exceed 1. Default white. */
        public Builder specularColor(Rgb specularColor) {
            this.specularColor = specularColor;
            return this;
        }

        /** A texture whose alpha multiplies {@link #specular}. */
        public Builder specularTexture(@Nullable Texture specularTexture) {
            this.specularTexture = specularTexture;
            return this;
        }

        /** An sRGB texture that multiplies the specular colour. */
        public Builder specularColorTexture(@Nullable Texture specularColorTexture) {
            this.specularColorTexture = specularColorTexture;
            return this;
        }

        /** Default none. */
        public Builder clearcoat(Clearcoat clearcoat) {
            this.clearcoat = clearcoat;
            return this;
        }

        /** Default none. */
        public Builder sheen(Sheen sheen) {
            this.sheen = sheen;
            return this;
        }

        /** Default none. */
        public Builder iridescence(Iridescence iridescence) {
            this.iridescence = iridescence;
            return this;
        }

        /** Default none. */
        public Builder anisotropy(Anisotropy anisotropy) {
            this.anisotropy = anisotropy;
            return this;
        }

        /** Only solid glass has one. Default clear. */
        public Builder volume(Volume volume) {
            this.volume = volume;
            return this;
        }

        /** Whether it shows its base colour whatever the light, as a scan with the light in its texture should. Of the other values, only alpha and the sides then count. */
        public Builder unlit(boolean unlit) {
            this.unlit = unlit;
            return this;
        }

        /** If false, its back gives way to the front of a face in the same place. Elsewhere the back shows. Default true. */
        public Builder doubleSided(boolean doubleSided) {
            this.doubleSided = doubleSided;
            return this;
        }

        public Material build() {
            return new Material(this);
        }
    }
}
