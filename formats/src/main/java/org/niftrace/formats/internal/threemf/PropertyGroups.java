package org.niftrace.formats.internal.threemf;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.niftrace.core.BadInputException;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Texture;
import org.niftrace.formats.internal.geometry.VertexColors;
import org.niftrace.formats.internal.text.Quotes;

/** The resources of one model part that colour triangles: each group is a list of {@link CornerProperty properties}. */
final class PropertyGroups {
    private static final Pattern COLOR = Pattern.compile("#(\\p{XDigit}{6})(\\p{XDigit}{2})?");
    private static final int HEXADECIMAL = 16;
    private static final int NONE = -1;
    private static final int MAX_LAYERS = 256;
    private static final Map<String, Texture.Wrap> TILE_STYLES =
            Map.of("wrap", Texture.Wrap.REPEAT, "mirror", Texture.Wrap.MIRROR);

    private final ZipPackage archive;
    private final XmlCursor xml;
    private final Map<Integer, List<CornerProperty>> groups = new HashMap<>();
    private final Map<Integer, Material> textured = new HashMap<>();
    private final Set<Integer> untiled = new HashSet<>();
    private final Map<Integer, List<Finish>> finishes = new HashMap<>();
    private final Set<Integer> baseMaterials = new HashSet<>();
    private final LayerBlender blender;

    PropertyGroups(ZipPackage archive, XmlCursor xml) {
        this.archive = archive;
        this.xml = xml;
        blender = new LayerBlender(archive);
    }

    /** The linear colour of "#RRGGBB" or "#RRGGBBAA". */
    static Optional<Rgb> parseColor(String text) {
        Matcher digits = COLOR.matcher(text);
        return digits.matches()
                ? Optional.of(VertexColors.ofSrgb(Integer.parseInt(digits.group(1), HEXADECIMAL)))
                : Optional.empty();
    }

    /** Reads the resource at the cursor, unless it is of another kind. */
    void read(String element) {
        switch (element) {
            case "basematerials" -> {
                baseMaterials.add(xml.index("id"));
                readGroup("base", this::baseMaterial);
            }
            case "colorgroup" ->
                readGroup("color", () -> new CornerProperty(VertexColors.WHITE, color("color"), alpha("color"), 0, 0));
            case "texture2d" -> readTexture();
            case "texture2dgroup" -> readCoordinates();
            case "compositematerials" -> readComposites();
            case "multiproperties" -> readLayers();
            case "pbmetallicdisplayproperties" -> readFinishes();
            default -> {
                // A resource counts only once something refers to it.
            }
        }
    }

    /** Empty, with a warning, for a group of an unknown kind. */
    Optional<CornerProperty> get(int group, int index) {
        List<CornerProperty> properties = groups.get(group);
        if (properties == null) {
            archive.warn("ignored colours from a resource that is missing or not supported");
            return Optional.empty();
        }
        if (index >= properties.size()) {
            throw xml.error("property " + index + " is used, but group " + group + " has " + properties.size());
        }
        return Optional.of(properties.get(index));
    }

    private void readGroup(String child, Supplier<CornerProperty> reader) {
        int id = xml.index("id");
        int display = xml.index("displaypropertiesid", NONE);
        List<Finish> finish = finishes.getOrDefault(display, List.of());
        if (display != NONE && finish.isEmpty()) {
            archive.warnUnsupported("specular, translucent or textured display properties");
        }
        List<CornerProperty> properties = new ArrayList<>();
        xml.forEachChild(child, () -> {
            CornerProperty property = reader.get();
            properties.add(
                    properties.size() < finish.size()
                            ? finish.get(properties.size()).applyTo(property)
                            : property);
        });
        groups.put(id, properties);
    }

    private CornerProperty baseMaterial() {
        Material.Builder material = Material.builder().baseColor(color("displaycolor"));
        // Some exporters write an alpha of 0 for an opaque material.
        float alpha = alpha("displaycolor");
        if (alpha > 0 && alpha < 1) {
            material.alpha(alpha).alphaMode(Material.AlphaMode.BLEND);
        }
        return CornerProperty.of(material.build());
    }

    private void readFinishes() {
        List<Finish> listed = new ArrayList<>();
        finishes.put(xml.index("id"), listed);
        xml.forEachChild(
                "pbmetallic", () -> listed.add(new Finish(fraction("metallicness", 0), fraction("roughness", 1))));
    }

    private void readTexture() {
        int id = xml.index("id");
        String path = xml.text("path");
        List<String> styles = List.of(xml.text("tilestyleu", "wrap"), xml.text("tilestylev", "wrap"));
        if (styles.contains("none")) {
            untiled.add(id);
        }
        try {
            Texture texture = new Texture(
                    archive.readBitmap(path),
                    TILE_STYLES.getOrDefault(styles.get(0), Texture.Wrap.CLAMP),
                    TILE_STYLES.getOrDefault(styles.get(1), Texture.Wrap.CLAMP),
                    !xml.text("filter", "auto").equals("nearest"),
                    0,
                    Texture.Transform.IDENTITY);
            textured.put(
                    id, VertexColors.WHITE.toBuilder().baseColorTexture(texture).build());
        } catch (BadInputException failure) {
            archive.warn(String.valueOf(failure.getMessage()).replace(archive.file + ": ", "")
                    + "; the texture is left out");
            textured.put(id, Material.DEFAULT);
        }
    }

    private void readCoordinates() {
        int texture = xml.index("texid");
        Material material = textured.get(texture);
        if (material == null) {
            throw xml.error("texture " + texture + " is used, but not defined before");
        }
        readGroup("tex2coord", () -> {
            float u = (float) xml.number("u");
            float v = (float) xml.number("v");
            if (untiled.contains(texture) && (Math.min(u, v) < 0 || Math.max(u, v) > 1)) {
                archive.warn("the tile style \"none\" is not supported; the texture's edge goes on instead");
            }
            // 3MF's v runs upwards, and a texture's runs downwards.
            return new CornerProperty(material, Rgb.WHITE, 1, u, 1 - v);
        });
    }

    /** A mixture of base materials shows the mixture of their colours. */
    private void readComposites() {
        baseMaterials.add(xml.index("id"));
        int group = xml.index("matid");
        List<Rgb> colors = Arrays.stream(fewIndices("matindices"))
                .mapToObj(index -> get(group, index).map(CornerProperty::albedo).orElse(Material.DEFAULT.baseColor()))
                .toList();
        readGroup("composite", () -> {
            double[] shares = Arrays.copyOf(xml.numbers("values"), colors.size());
            boolean even = Arrays.stream(shares).allMatch(share -> share == 0);
            Rgb mixed = Material.DEFAULT.baseColor();
            double total = 0;
            for (int index = 0; index < shares.length; index++) {
                double share = even ? 1 : shares[index];
                if (share > 0 && Double.isFinite(total + share)) {
                    total += share;
                    mixed = LayerBlender.mix(mixed, colors.get(index), (float) (share / total));
                }
            }
            return new CornerProperty(VertexColors.WHITE, mixed, 1, 0, 0);
        });
    }

    private void readLayers() {
        int[] layers = fewIndices("pids");
        List<String> methods = xml.words("blendmethods").toList();
        readGroup("multi", () -> {
            int[] indices = Arrays.copyOf(xml.indices("pindices"), layers.length);
            CornerProperty blended = CornerProperty.of(Material.DEFAULT);
            for (int layer = 0; layer < layers.length; layer++) {
                CornerProperty top = get(layers[layer], indices[layer]).orElse(blended);
                boolean multiplies = layer > 0
                        && layer <= methods.size()
                        && methods.get(layer - 1).equals("multiply");
                // A base material is not tinted: what lies on it is blended on its own, and then covers it.
                boolean coversMaterial = layer == 1 && baseMaterials.contains(layers[0]);
                blended = layer == 0 || (multiplies && coversMaterial) ? top : blender.blend(blended, top, multiplies);
            }
            return blended;
        });
    }

    private int[] fewIndices(String attribute) {
        int[] indices = xml.indices(attribute);
        if (indices.length > MAX_LAYERS) {
            throw xml.error(attribute + " is over the limit of " + MAX_LAYERS + " entries");
        }
        return indices;
    }

    private Rgb color(String attribute) {
        String text = xml.text(attribute);
        return parseColor(text)
                .orElseThrow(() -> xml.error("expected a colour as #RRGGBB, but found " + Quotes.quote(text)));
    }

    private float alpha(String attribute) {
        Matcher digits = COLOR.matcher(xml.text(attribute));
        return digits.matches() && digits.group(2) != null
                ? Integer.parseInt(digits.group(2), HEXADECIMAL) / VertexColors.BYTE_SCALE
                : 1;
    }

    private float fraction(String attribute, double fallback) {
        double value = xml.number(attribute, fallback);
        return value > 0 ? (float) Math.min(value, 1) : 0;
    }

    private record Finish(float metallic, float roughness) {
        CornerProperty applyTo(CornerProperty plain) {
            Material material = plain.material().toBuilder()
                    .metallic(metallic)
                    .roughness(roughness)
                    .build();
            return new CornerProperty(material, plain.color(), plain.coverage(), plain.u(), plain.v());
        }
    }
}
