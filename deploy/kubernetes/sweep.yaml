# Fills the replicas' cache for six robots on 7 to 106 nodes, in ten parts.
# ringsynth synth -k 6 -n 7..106 --cached-only, on that volume, then prints the grid.
apiVersion: batch/v1
kind: Job
metadata:
  name: ringsynth-sweep
spec:
  completionMode: Indexed
  completions: 10
  parallelism: 4
  # A part with an undecided cell fails, and must not stop the others. It needs Kubernetes 1.29.
  backoffLimitPerIndex: 1
  template:
    spec:
      restartPolicy: Never
      enableServiceLinks: false
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        fsGroup: 10001
      containers:
        - name: synth
          image: ringsynth:0.2.0
          command:
            - sh
            - -c
            - exec ringsynth synth -k 6 -n 7..106 --timeout 10m --part $((JOB_COMPLETION_INDEX + 1))/10
          env:
            - {name: RINGSYNTH_DISK_BUDGET, value: 1GiB}
          resources:
            requests: {cpu: "1", memory: 1Gi}
            limits: {cpu: "2", memory: 1Gi}
          volumeMounts:
            - {name: arenas, mountPath: /var/cache/ringsynth}
      volumes:
        - name: arenas
          persistentVolumeClaim: {claimName: ringsynth-arenas}
