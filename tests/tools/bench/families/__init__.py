"""Every family, by name."""

from families import graphs, headers, loops, options

FAMILIES = {
    family.name: family
    for family in (
        graphs.CHAIN,
        graphs.SELECT,
        graphs.TREE,
        headers.STACK,
        headers.WIDE,
        headers.PARSE_GRAPH,
        loops.COUNTER,
        loops.STRIDES,
        loops.SPECULATION,
        options.NESTED,
        options.IPV4_TIMESTAMP,
        options.IPV4_LOOP,
    )
}
