package org.niftrace.formats.internal.gltf;

import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.niftrace.formats.internal.json.JsonValue;
import org.niftrace.formats.internal.text.Quotes;

/** The extensions that are read, and what becomes of the others. */
final class Extensions {
    static final String ANIMATION_POINTER = "KHR_animation_pointer";
    static final String NODE_VISIBILITY = "KHR_node_visibility";
    static final String DRACO = "KHR_draco_mesh_compression";
    static final String MESHOPT = "EXT_meshopt_compression";
    static final String KHRONOS_MESHOPT = "KHR_meshopt_compression";
    static final String BASIS = "KHR_texture_basisu";
    static final String WEBP = "EXT_texture_webp";
    static final String INSTANCING = "EXT_mesh_gpu_instancing";
    static final String LIGHTS = "KHR_lights_punctual";
    static final String TEXTURE_TRANSFORM = "KHR_texture_transform";
    static final String ANISOTROPY = "KHR_materials_anisotropy";
    static final String CLEARCOAT = "KHR_materials_clearcoat";
    static final String DISPERSION = "KHR_materials_dispersion";
    static final String IRIDESCENCE = "KHR_materials_iridescence";
    static final String SHEEN = "KHR_materials_sheen";
    static final String EMISSIVE_STRENGTH = "KHR_materials_emissive_strength";
    static final String GLOSSINESS = "KHR_materials_pbrSpecularGlossiness";
    static final String IOR = "KHR_materials_ior";
    static final String SPECULAR = "KHR_materials_specular";
    static final String TRANSMISSION = "KHR_materials_transmission";
    static final String UNLIT = "KHR_materials_unlit";
    static final String VARIANTS = "KHR_materials_variants";
    static final String VOLUME = "KHR_materials_volume";

    private static final Set<String> SUPPORTED = Set.of(
            DRACO,
            MESHOPT,
            KHRONOS_MESHOPT,
            BASIS,
            WEBP,
            INSTANCING,
            LIGHTS,
            TEXTURE_TRANSFORM,
            ANISOTROPY,
            CLEARCOAT,
            DISPERSION,
            IRIDESCENCE,
            SHEEN,
            EMISSIVE_STRENGTH,
            GLOSSINESS,
            IOR,
            SPECULAR,
            TRANSMISSION,
            UNLIT,
            VARIANTS,
            VOLUME,
            ANIMATION_POINTER,
            NODE_VISIBILITY,
            "KHR_mesh_quantization");
    private static final Set<String> METADATA = Set.of("KHR_xmp", "KHR_xmp_json_ld");

    /** The geometry is readable without these, even where the file requires them. */
    private static final Pattern IGNORABLE =
            Pattern.compile("[A-Z0-9]+_(materials|texture|lights|animation|node|techniques?)_.*");

    private Extensions() {}

    static void check(Document document) {
        for (JsonValue required : document.root.array("extensionsRequired")) {
            String name = required.asString();
            if (isUnsupported(name) && !IGNORABLE.matcher(name).matches()) {
                throw required.error(Quotes.quote(name) + " is not supported; export the file without it");
            }
        }
        Stream.of("extensionsUsed", "extensionsRequired")
                .flatMap(key -> document.root.array(key).stream())
                .map(JsonValue::asString)
                .filter(Extensions::isUnsupported)
                .forEach(name -> document.warnUnsupported(Quotes.quote(name)));
    }

    private static boolean isUnsupported(String name) {
        return !SUPPORTED.contains(name) && !METADATA.contains(name);
    }
}
