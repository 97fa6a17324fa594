package org.niftrace.formats.internal.obj;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.io.InputFiles;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.formats.internal.geometry.TextureFiles;
import org.niftrace.formats.internal.geometry.UvBounds;
import org.niftrace.formats.internal.geometry.VertexColors;
import org.niftrace.formats.internal.text.FileNames;
import org.niftrace.formats.internal.text.Names;
import org.niftrace.formats.internal.text.Quotes;

/** Gives a slot to each material that an OBJ file's faces use, and finds those materials in its libraries. */
final class ObjMaterials {
    private static final String UNNAMED = "";

    /** Exporters write these names for faces without a material, and need not define them. */
    private static final Set<String> PLACEHOLDERS = Set.of(UNNAMED, "None", "(null)");

    private static final int NO_SLOT = -1;
    private static final int MAX_NAMES_IN_WARNING = 5;
    private static final Pattern BETWEEN_LIBRARIES = Pattern.compile("(?<=\\.mtl\"?)\\s+", Pattern.CASE_INSENSITIVE);

    private final Path file;
    private final ProgressListener listener;
    private final Set<String> libraries = new LinkedHashSet<>();
    private final Map<String, Integer> slots = new LinkedHashMap<>();
    private String current = UNNAMED;
    private int currentSlot = NO_SLOT;

    ObjMaterials(Path file, ProgressListener listener) {
        this.file = file;
        this.listener = listener;
    }

    /** Names may hold spaces, so a list is split only where a name has ended in {@code .mtl}. */
    void addLibraries(String names) {
        BETWEEN_LIBRARIES
                .splitAsStream(names)
                .takeWhile(name -> !name.startsWith("#"))
                .filter(name -> !name.isEmpty())
                .map(MtlReader::unquote)
                .forEach(libraries::add);
    }

    void use(String name) {
        current = MtlReader.materialName(name);
        currentSlot = NO_SLOT;
    }

    void useNone() {
        use(UNNAMED);
    }

    int currentSlot() {
        if (currentSlot == NO_SLOT) {
            currentSlot = slots.computeIfAbsent(current, name -> slots.size());
            if (slots.size() > Mesh.MAX_MATERIALS) {
                throw new BadInputException(file, "the mesh is over the limit of " + Mesh.MAX_MATERIALS + " materials");
            }
        }
        return currentSlot;
    }

    /** The names of the libraries and the slots, for {@link #restore}. */
    List<String> names() {
        return Stream.of(List.of(Integer.toString(libraries.size())), libraries, slots.keySet())
                .<String>flatMap(Collection::stream)
                .toList();
    }

    void restore(List<String> names) {
        int firstSlot = 1 + Integer.parseInt(names.get(0));
        libraries.addAll(names.subList(1, firstSlot));
        names.subList(firstSlot, names.size()).forEach(name -> slots.put(name, slots.size()));
    }

    /** The material of each slot. What is missing or not supported is a warning. */
    List<Material> resolve(Mesh mesh, BitSet sidedSlots, TextureFiles files) {
        Map<String, MtlMaterial> defined = new HashMap<>();
        boolean complete = true;
        for (String library : libraries) {
            complete &= readLibrary(library, defined);
        }
        if (slots.keySet().equals(Set.of(UNNAMED)) && !defined.containsKey(UNNAMED)) {
            defineUnnamed(defined);
        }
        Set<String> unsupported = new TreeSet<>();
        MtlTextures textures = new MtlTextures(files, unsupported::add);
        List<UvBounds> bounds = new ArrayList<>();
        List<Material> materials = new ArrayList<>();
        slots.forEach((name, slot) -> {
            MtlMaterial definition = defined.get(name);
            Material material = mesh.hasColors() ? VertexColors.WHITE : Material.DEFAULT;
            if (definition != null) {
                material = textures.apply(definition, () -> boundsOf(mesh, slot, bounds)).toBuilder()
                        .label(name.equals(UNNAMED) ? "" : Names.composed(name))
                        .build();
                unsupported.addAll(definition.unsupportedFeatures());
            }
            materials.add(
                    sidedSlots.get(slot)
                            ? material.toBuilder().doubleSided(false).build()
                            : material);
        });
        if (complete) {
            warnOfUndefined(defined.keySet());
        }
        if (!unsupported.isEmpty()) {
            listener.warning(
                    file + ": ignored material features that are not supported: " + String.join(", ", unsupported));
        }
        return materials;
    }

    /** Where no face names a material, a library's only one is all that the file can mean. */
    private void defineUnnamed(Map<String, MtlMaterial> defined) {
        if (defined.size() == 1) {
            defined.put(UNNAMED, defined.values().iterator().next());
        } else if (!defined.isEmpty()) {
            listener.warning(file + ": no face names one of the " + defined.size()
                    + " materials with usemtl; using the default material");
        }
    }

    /** Fills {@code known} with every slot's bounds at the first call. */
    private static UvBounds boundsOf(Mesh mesh, int slot, List<UvBounds> known) {
        if (known.isEmpty()) {
            known.addAll(UvBounds.ofSlots(mesh));
        }
        return slot < known.size() ? known.get(slot) : UvBounds.EMPTY;
    }

    private void warnOfUndefined(Set<String> defined) {
        List<String> undefined = slots.keySet().stream()
                .filter(name -> !defined.contains(name) && !PLACEHOLDERS.contains(name))
                .map(Quotes::quote)
                .toList();
        if (!undefined.isEmpty()) {
            String more = undefined.size() > MAX_NAMES_IN_WARNING
                    ? " and " + (undefined.size() - MAX_NAMES_IN_WARNING) + " more"
                    : "";
            String names = String.join(", ", undefined.subList(0, Math.min(MAX_NAMES_IN_WARNING, undefined.size())));
            listener.warning(file + ": no library defines " + names + more + "; using the default material");
        }
    }

    private boolean readLibrary(String name, Map<String, MtlMaterial> defined) {
        Optional<Path> library = FileNames.findMoved(file, name).filter(ObjMaterials::hasContent);
        library.ifPresentOrElse(
                found -> MtlReader.read(found).forEach(defined::putIfAbsent),
                () -> listener.warning(file + ": the material library " + Quotes.quotePath(name)
                        + " is missing or empty; using the default material"));
        return library.isPresent();
    }

    private static boolean hasContent(Path library) {
        try {
            return Files.size(library) > 0;
        } catch (IOException failure) {
            throw InputFiles.unreadable(library, failure);
        }
    }
}
