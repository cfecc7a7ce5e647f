// SPDX-License-Identifier: GPL-2.0-or-later
/* The YANG model's operational state. An entry of the instance list is a struct bgp. */
#pragma once

#include "frr/bgpd_headers.h"

const void *rcn_state_next_instance(struct nb_cb_get_next_args *args);
int rcn_state_instance_keys(struct nb_cb_get_keys_args *args);
const void *rcn_state_find_instance(struct nb_cb_lookup_entry_args *args);

struct yang_data *rcn_state_of_notices(struct nb_cb_get_elem_args *args);
struct yang_data *rcn_state_of_assertions(struct nb_cb_get_elem_args *args);
struct yang_data *rcn_state_of_ghost_flushing(struct nb_cb_get_elem_args *args);
struct yang_data *rcn_state_of_batching(struct nb_cb_get_elem_args *args);
struct yang_data *rcn_state_of_mrai(struct nb_cb_get_elem_args *args);
