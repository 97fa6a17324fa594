package org.niftrace.scenes.internal.scenefile;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.niftrace.formats.internal.text.Quotes;

/** Checks that groups name known assets, and contain neither themselves nor too many levels of groups. */
final class GroupNesting {
    private static final int MAX_DEPTH = 64;

    private final Map<String, AssetEntry> assets;
    private final Map<String, Integer> depths = new HashMap<>();
    private final Set<String> enclosing = new HashSet<>();

    private GroupNesting(Map<String, AssetEntry> assets) {
        this.assets = assets;
    }

    static void check(Map<String, AssetEntry> assets) {
        GroupNesting nesting = new GroupNesting(assets);
        assets.values().forEach(nesting::depthOf);
    }

    private int depthOf(AssetEntry asset) {
        Integer known = depths.get(asset.name());
        if (known != null) {
            return known;
        }
        enclosing.add(asset.name());
        int depth = 0;
        for (InstanceEntry member : asset.members()) {
            if (member.motion() != null) {
                throw member.source()
                        .error(
                                "a group is one rigid object, so its members cannot have keys; give them to its instance");
            }
            AssetEntry inner = member.assetIn(assets);
            if (enclosing.contains(inner.name())) {
                throw member.assetName().error("the group " + Quotes.quote(inner.name()) + " contains itself");
            }
            depth = Math.max(depth, enclosing.size() > MAX_DEPTH ? enclosing.size() : 1 + depthOf(inner));
            if (depth > MAX_DEPTH) {
                throw member.assetName().error("groups are nested more than " + MAX_DEPTH + " deep");
            }
        }
        enclosing.remove(asset.name());
        depths.put(asset.name(), depth);
        return depth;
    }
}
