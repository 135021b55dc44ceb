# Runs scsicfg on the control node, for the hosts of the inventory. Those need no Python.
#
#   ansible-playbook -i inventory.ini storage.yml --check
#   ansible-playbook -i inventory.ini storage.yml --limit oracle
#
# The first shows the plan, and the second also applies it.
- name: Make the SCSI settings match scsicfg.yaml
  hosts: hpux
  gather_facts: false
  tasks:
    # One run for all hosts, so that scsicfg's checks across hosts and its careful rollout hold.
    - name: Run scsicfg on the control node
      delegate_to: localhost
      run_once: true
      vars:
        plan_file: "{{ scratch.path }}/plan.json"
        # In the inventory, this asks for sudo on the host. It must not apply here.
        ansible_become: false
      block:
        # To scsicfg's --limit, such a name would also mean the group's other hosts.
        - name: Refuse a host that has the name of a group
          ansible.builtin.assert:
            that: groups['hpux'] | intersect(groups | list) | length == 0
            fail_msg: "Rename the host or the group: {{ groups['hpux'] | intersect(groups | list) | join(', ') }}"
            quiet: true

        - name: List the hosts for scsicfg
          ansible.builtin.template:
            src: hosts.yaml.j2
            dest: "{{ playbook_dir }}/hosts.yaml"
            mode: "0644"
          check_mode: false
          changed_when: false

        - name: Make a folder for this run's plan
          ansible.builtin.tempfile:
            state: directory
          register: scratch
          check_mode: false
          changed_when: false

        - name: Plan
          ansible.builtin.command:
            argv: [scsicfg, plan, --detailed-exitcode, --out, "{{ plan_file }}", --limit, "{{ ansible_play_hosts | join(',') }}"]
            chdir: "{{ playbook_dir }}"
          register: plan
          check_mode: false
          changed_when: plan.rc == 2
          failed_when: plan.rc not in [0, 2]

        - name: Show the plan
          ansible.builtin.debug:
            var: plan.stdout_lines

        # There is no --allow, so a plan that could cut off a LUN fails here.
        - name: Apply that plan
          ansible.builtin.command:
            argv: [scsicfg, apply, --plan, "{{ plan_file }}", --rollback]
            chdir: "{{ playbook_dir }}"
          register: applied
          when: plan.rc == 2 and not ansible_check_mode
          changed_when: true

        - name: Show the result, and how to revert it
          ansible.builtin.debug:
            msg: "{{ applied.stdout_lines[-5:] }}"
          when: applied is not skipped
      always:
        - name: Remove the plan
          ansible.builtin.file:
            path: "{{ scratch.path }}"
            state: absent
          when: scratch.path is defined
          check_mode: false
          changed_when: false
